package dev.flakeid.migrate.internal.analysis;

import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.sqltext.Token;
import dev.flakeid.migrate.internal.sqltext.Tokens;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Lists the routines that touch the IDs. No database checks their bodies when a column changes, and one that holds an
 * ID as an integer fails only when it is called, so each needs a decision.
 */
public final class RoutineScan {
    private static final Set<String> NARROW_TYPES =
            Set.of("int", "integer", "int2", "int4", "smallint", "mediumint", "tinyint", "serial");
    private static final Set<String> WIDE_TYPES = Set.of("bigint", "int8", "bigserial");
    private static final Pattern WHOLE_ROW = Pattern.compile(
            "(?i)\\b(new|old)\\s*\\.\\s*\\*|[(,]\\s*(new|old)\\s*[,)]|\\b(new|old)\\s*::|\\breferencing\\b");
    private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}_$]+");

    private final Analysis analysis;
    private final Findings findings;
    private final KeyNames keyNames;
    private final List<ColumnName> ids = new ArrayList<>();

    public RoutineScan(Analysis analysis, Findings findings) {
        this.analysis = analysis;
        this.findings = findings;
        this.keyNames = KeyNames.of(analysis.keyColumns());
        analysis.keyColumns().members().forEach(column -> ids.add(column.id()));
        ids.addAll(analysis.views().idsInViews());
    }

    public void scan() {
        Map<Catalog.Routine, Set<String>> unflagged = new LinkedHashMap<>();
        Deque<Catalog.Routine> flagged = new ArrayDeque<>();
        for (Catalog.Routine routine : analysis.catalog().routines()) {
            String source = routine.source();
            if (source == null) {
                scanCompiled(routine);
                continue;
            }
            Set<String> words = wordsOf(source);
            Optional<String> reason = reasonFor(routine, source, words)
                    .or(() ->
                            findings.replacement(routine.findingId()).map(sql -> "You supplied a replacement for it"));
            if (reason.isPresent()) {
                flag(routine, reason.get(), words);
                flagged.add(routine);
            } else {
                unflagged.put(routine, words);
            }
        }
        while (!flagged.isEmpty()) {
            TableName callee = flagged.remove().name();
            unflagged.entrySet().removeIf(caller -> {
                boolean calls = caller.getValue().contains(lower(callee.name())) && declaresIntegers(caller.getValue());
                if (calls) {
                    flag(caller.getKey(), "It calls " + callee, caller.getValue());
                    flagged.add(caller.getKey());
                }
                return calls;
            });
        }
    }

    private void scanCompiled(Catalog.Routine routine) {
        routine.triggerTables().stream()
                .filter(this::holdsIds)
                .findFirst()
                .ifPresent(table -> findings.askToAccept(
                        routine.findingId(),
                        "Its compiled code gets the rows of " + table + ". Check how it reads their IDs"));
    }

    private Optional<String> reasonFor(Catalog.Routine routine, String source, Set<String> words) {
        List<String> used = ids.stream()
                .filter(id -> words.contains(lower(id.name())))
                .filter(id -> words.contains(lower(id.table().name()))
                        || routine.triggerTables().contains(id.table()))
                .map(ColumnName::toString)
                .toList();
        if (!used.isEmpty()) {
            return Optional.of("It uses " + String.join(", ", used.subList(0, Math.min(3, used.size())))
                    + (used.size() > 3 ? " and " + (used.size() - 3) + " more" : ""));
        }
        if (routine.triggerTables().stream().anyMatch(this::holdsIds)
                && WHOLE_ROW.matcher(source).find()) {
            return Optional.of("It is a trigger that passes on whole rows, IDs included");
        }
        if (declaresIntegers(words)) {
            return words.stream()
                    .filter(word ->
                            KeyNames.endsInId(word) && !keyNames.keysFor(word).isEmpty())
                    .findFirst()
                    .map(word -> "Its " + word + " seems to be an ID of "
                            + keyNames.keysFor(word).get(0).table())
                    .or(() -> ids.stream()
                            .filter(id -> words.contains(lower(id.table().name())) && words.contains("insert"))
                            .findFirst()
                            .map(id -> "It may insert into " + id.table()));
        }
        return Optional.empty();
    }

    private void flag(Catalog.Routine routine, String reason, Set<String> words) {
        StringBuilder message = new StringBuilder(reason);
        if (declaresIntegers(words)) {
            message.append(", and takes, holds or returns integers");
        }
        message.append(
                analysis.request().route() == Route.UUID
                        ? ". Wherever it treats an ID as a number, it will fail or match the wrong rows"
                        : ". Wherever it holds an ID in less than a bigint, it will fail on the first Snowflake");
        if (words.stream().anyMatch(word -> word.startsWith("pg_") && word.contains("advisory"))) {
            message.append(". An advisory lock takes one bigint or two integers, so lock on a hash of the ID");
        }
        if (analysis.request().route() == Route.UUID && (words.contains("max") || words.contains("min"))) {
            message.append(". For max(id), write ORDER BY id DESC LIMIT 1");
        }
        findings.askToReview(
                routine.findingId(), message.toString(), analysis.database().definitionOf(routine));
    }

    private boolean holdsIds(TableName table) {
        return ids.stream().anyMatch(id -> id.table().equals(table));
    }

    private boolean declaresIntegers(Set<String> words) {
        return !Collections.disjoint(words, NARROW_TYPES)
                || (analysis.request().route() == Route.UUID && !Collections.disjoint(words, WIDE_TYPES));
    }

    /** Words in strings count, for they may be dynamic SQL. Words in comments do not. */
    private Set<String> wordsOf(String source) {
        Set<String> words = new LinkedHashSet<>();
        // MariaDB lists a body with its escapes resolved, so that a string may end in a lone backslash.
        for (Token token :
                Tokens.of(source, analysis.database().syntax(), false).all()) {
            words.add(lower(token.text()));
            if (token.kind() == Token.Kind.STRING) {
                WORD.matcher(token.text()).results().forEach(word -> words.add(lower(word.group())));
            }
        }
        return words;
    }

    private static String lower(String text) {
        return text.toLowerCase(Locale.ROOT);
    }
}
