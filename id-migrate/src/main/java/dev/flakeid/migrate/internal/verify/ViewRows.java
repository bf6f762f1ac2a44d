package dev.flakeid.migrate.internal.verify;

import dev.flakeid.migrate.internal.analysis.Analysis;
import dev.flakeid.migrate.internal.analysis.Findings;
import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.request.FindingKind;
import dev.flakeid.migrate.internal.sqltext.Tokens;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Decides which views must give the same rows after the migration. */
final class ViewRows {
    private static final String[] UNSTABLE_WORDS = {
        "current_timestamp",
        "current_date",
        "current_time",
        "localtimestamp",
        "localtime",
        "current_user",
        "session_user",
        "current_role",
        "limit",
        "fetch",
        "over",
        "tablesample",
        "next"
    };
    private static final Pattern UNSTABLE_FUNCTIONS = Pattern.compile(
            "(?i)now|age|sysdate|cur(date|time)|utc_\\w+|\\w+_timestamp|timeofday|\\w*rand\\w*|uuid\\w*|(next|curr|last)val"
                    + "|rownum|any_value|current_setting|pg_\\w+|txid_\\w+");
    private static final Pattern JOINING_AGGREGATES = Pattern.compile("(?i)\\w*agg|group_concat");

    private final Analysis analysis;
    private final Map<TableName, String> reasonsToSkip = new LinkedHashMap<>();
    private final Set<TableName> joiningText = new HashSet<>();
    private final List<Checksum.Subject> subjects = new ArrayList<>();

    ViewRows(Analysis analysis, Findings findings, List<ColumnName> hookedColumns) {
        this.analysis = analysis;

        for (Catalog.View view : analysis.views().affectedViews()) {
            Set<TableName> sources = analysis.views().sourcesOf(view);
            if (joinsText(view) || !Collections.disjoint(sources, joiningText)) {
                joiningText.add(view.name());
            }
            if (!analysis.request().comparesViewRows()) {
                reasonsToSkip.put(view.name(), "that was asked for");
            } else if (Stream.of(FindingKind.VIEW, FindingKind.WHOLE_ROW, FindingKind.STALE)
                    .anyMatch(kind -> findings.isDecided(kind.of(view.name())))) {
                reasonsToSkip.put(view.name(), "a change to it was accepted");
            } else if (sources.stream().anyMatch(reasonsToSkip::containsKey)
                    || hookedColumns.stream().anyMatch(column -> mayRead(view, column))) {
                reasonsToSkip.put(view.name(), "what it reads may change");
            } else if (isUnstable(view, new HashSet<>())) {
                reasonsToSkip.put(view.name(), "they may depend on the clock, on chance or on the order of reading");
            } else {
                subjects.add(new Checksum.Subject(view.name(), joiningText.contains(view.name()), List.of()));
            }
        }
    }

    List<Checksum.Subject> subjects() {
        return subjects;
    }

    Map<TableName, String> reasonsToSkip() {
        return reasonsToSkip;
    }

    /** It may read the column through a partition or a parent, or as part of a whole row. */
    private boolean mayRead(Catalog.View view, ColumnName column) {
        Tokens tokens = Tokens.of(view.query(), analysis.database().syntax());
        return IntStream.range(0, tokens.size())
                .anyMatch(
                        i -> (tokens.at(i).isIdentifier() && tokens.at(i).text().equalsIgnoreCase(column.name()))
                                || (tokens.at(i).is(".") && tokens.at(i + 1).is("*")));
    }

    /** Any routine of the user's may be an aggregate. */
    private boolean joinsText(Catalog.View view) {
        return functionsOf(Tokens.of(view.query(), analysis.database().syntax()))
                .anyMatch(function -> JOINING_AGGREGATES.matcher(function).matches()
                        || analysis.catalog().routines().stream()
                                .anyMatch(routine -> routine.name().name().equals(function)));
    }

    private boolean isUnstable(Catalog.View view, Set<TableName> seen) {
        Tokens tokens = Tokens.of(view.query(), analysis.database().syntax());
        return IntStream.range(0, tokens.size())
                        .anyMatch(i -> tokens.at(i).is(UNSTABLE_WORDS)
                                || (tokens.at(i).is("DISTINCT")
                                        && tokens.at(i + 1).is("ON"))
                                || (tokens.at(i).isIdentifier()
                                        && tokens.at(i).text().startsWith("pg_")))
                || functionsOf(tokens).anyMatch(this::isUnstable)
                || analysis.views().sourcesOf(view).stream()
                        .filter(seen::add)
                        .flatMap(source ->
                                Stream.ofNullable(analysis.catalog().views().get(source)))
                        .anyMatch(source -> isUnstable(source, seen));
    }

    private boolean isUnstable(String function) {
        return UNSTABLE_FUNCTIONS.matcher(function).matches()
                || analysis.catalog().routines().stream()
                        .anyMatch(routine ->
                                !routine.immutable() && routine.name().name().equalsIgnoreCase(function));
    }

    private static Stream<String> functionsOf(Tokens tokens) {
        return IntStream.range(0, tokens.size())
                .filter(i -> tokens.at(i).isIdentifier() && tokens.at(i + 1).is("("))
                .mapToObj(i -> tokens.at(i).text());
    }
}
