package dev.flakeid.migrate.internal.analysis;

import static java.util.stream.Collectors.joining;

import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Database;
import dev.flakeid.migrate.internal.database.SqlRunner;
import dev.flakeid.migrate.internal.request.FindingId;
import dev.flakeid.migrate.internal.request.FindingKind;
import dev.flakeid.migrate.internal.sqltext.IdUsage;
import dev.flakeid.migrate.internal.sqltext.NormalForm;
import dev.flakeid.migrate.internal.sqltext.SqlSyntax;
import dev.flakeid.migrate.internal.sqltext.Tokens;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Carries the SQL of views, checks, indexes, policies and triggers over to the new type, or asks the user to. */
public final class DefinitionRewriter {
    /**
     * A definition after review.
     *
     * @param sql what to create
     * @param changed whether that differs from what is there
     * @param replaced whether the user wrote it
     */
    public record Reviewed(FindingId findingId, String sql, boolean changed, boolean replaced) {}

    private final Database database;
    private final ViewUsage views;
    private final Findings findings;
    private final Route route;

    private final Map<String, String> decided = new LinkedHashMap<>();
    private boolean keepsOriginals;

    public DefinitionRewriter(Analysis analysis, Findings findings) {
        this.database = analysis.database();
        this.views = analysis.views();
        this.findings = findings;
        this.route = analysis.request().route();
    }

    /** Reviews a definition in which unqualified columns, {@code new} and {@code old} belong to this table. */
    public Reviewed review(FindingId findingId, String sql, @Nullable TableName owner) {
        IdUsage usage = views.usageOf(sql, owner);
        String rewritten = route == Route.UUID ? usage.rewrite(sql, database::idLiteral) : sql;
        List<String> doubts = usage.doubts(route);
        Optional<String> replacement =
                findings.replacement(findingId).map(text -> replacement(findingId, text, database.syntax()));
        if (findingId.kind() == FindingKind.CHECK && usage.hasUpperBound()) {
            findings.askToReview(findingId, "It sets an upper bound on an ID, which new IDs will exceed", rewritten);
        } else if (!doubts.isEmpty()) {
            findings.askToReview(findingId, describe(doubts), rewritten);
        } else if (replacement.isPresent()) {
            findings.askToReview(findingId, "It is replaced as asked", rewritten);
        } else if (!rewritten.equals(sql)) {
            findings.note(findingId, "The numbers that it compares with IDs are rewritten as IDs", rewritten);
        }
        String result = replacement.orElse(rewritten);
        if (findings.isDecided(findingId)) {
            decided.put(findingId.text(), result);
        }
        return outcome(new Reviewed(findingId, result, !result.equals(sql), replacement.isPresent()), sql);
    }

    /** Runs work in which every review gives the present definition, which is what a rollback creates. */
    public <T> T unconverted(Supplier<T> work) {
        keepsOriginals = true;
        return SqlRunner.andFinally(work, () -> keepsOriginals = false);
    }

    private Reviewed outcome(Reviewed reviewed, String original) {
        return keepsOriginals ? new Reviewed(reviewed.findingId(), original, reviewed.changed(), false) : reviewed;
    }

    /** Rewrites a partition's copy of a definition that has been reviewed. */
    public String rewrite(String sql, TableName owner) {
        return route == Route.UUID ? views.usageOf(sql, owner).rewrite(sql, database::idLiteral) : sql;
    }

    public Reviewed review(Catalog.View view) {
        return review(FindingKind.VIEW.of(view.name()), view.query(), null);
    }

    /** Returns the default that a converted column keeps, where that is not its counter. */
    public Reviewed reviewDefault(Column column, String expression) {
        FindingId id = FindingKind.DEFAULT.of(column.id());
        Optional<String> constant = constantDefault(expression);
        String converted =
                constant.orElseGet(() -> route == Route.UUID ? database.pad("(" + expression + ")") : expression);
        Optional<String> replacement = findings.replacement(id);
        if (constant.isEmpty() || replacement.isPresent()) {
            findings.askToReview(
                    id, "Its default, " + expression + ", gives a number, so it can never be a flake", converted);
        }
        String result = replacement.orElse(converted);
        if (findings.isDecided(id)) {
            decided.put(id.text(), result);
        }
        return outcome(new Reviewed(id, result, true, replacement.isPresent()), expression);
    }

    private Optional<String> constantDefault(String expression) {
        String value = NormalForm.of(expression, database.syntax());
        if (value.matches("\\d{1,19}")) {
            return Optional.of(route == Route.UUID ? database.idDefault(new BigInteger(value)) : value);
        }
        return value.equals("'{}'")
                ? Optional.of(value)
                : value.equals("null") ? Optional.of("NULL") : Optional.empty();
    }

    /** The SQL that the plan uses for each finding that the user decided. */
    public Map<String, String> decided() {
        return decided;
    }

    public void reviewViews() {
        for (Catalog.View view : views.affectedViews()) {
            review(view);
            if (route == Route.UUID && views.usesWholeRows(view)) {
                findings.askToAccept(
                        FindingKind.WHOLE_ROW.of(view.name()),
                        "It uses whole rows as values, in which each ID turns from a number into a string");
            }
        }
    }

    private String describe(List<String> doubts) {
        String uses = doubts.stream().limit(3).collect(joining("; "));
        if (route == Route.BIGINT) {
            return "It may not hold a Snowflake in: " + uses;
        }
        return "It treats an ID as a number, which a uuid is not, in: " + uses
                + (uses.matches("(?is).*\\b(max|min)\\(.*") ? ". For max(id), write ORDER BY id DESC LIMIT 1" : "");
    }

    /** A view's replacement is its query, but users may well give the whole statement. */
    public static String replacement(FindingId findingId, String sql, SqlSyntax syntax) {
        Tokens tokens = Tokens.of(sql, syntax);
        return findingId.kind() == FindingKind.VIEW && tokens.at(0).is("CREATE")
                ? tokens.text(tokens.find(0, tokens.size(), "AS") + 1, tokens.size())
                : tokens.text(0, tokens.size());
    }
}
