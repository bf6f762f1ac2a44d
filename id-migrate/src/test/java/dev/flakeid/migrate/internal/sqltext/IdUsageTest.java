package dev.flakeid.migrate.internal.sqltext;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.postgresql.PgSyntax;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The reading of definitions, on SQL as PostgreSQL prints it. In {@code public.t}, id and ref are IDs and n is not. */
class IdUsageTest {
    private static final Catalog CATALOG = new Catalog(
            "public",
            Stream.of(table("t", "id", "ref", "n"), table("u", "id", "n"))
                    .collect(Collectors.toMap(Catalog.Table::name, table -> table)),
            List.of(),
            Map.of(),
            List.of(),
            Set.of());

    /** Each # marks a number that must be rewritten, and no other may be. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT t.id FROM public.t WHERE ((t.id = #42) AND (t.n = 42) AND (#7 < t.ref))",
                "SELECT a.n FROM (public.t a JOIN public.u t ON ((t.id = 1))) WHERE (a.id = ANY (ARRAY[#1, #2]))",
                "SELECT id FROM public.t WHERE (COALESCE(ref, #0) IS DISTINCT FROM #5) ORDER BY id LIMIT 3",
                "SELECT s.k FROM (SELECT r.k FROM (SELECT t.id AS k FROM public.t) r) s WHERE (s.k = #1)",
                "WITH RECURSIVE up(k) AS (SELECT t.id FROM public.t UNION SELECT t.ref FROM public.t) SELECT up.k FROM up WHERE (up.k <> #1)",
                "SELECT count(t.id) AS count, rank() OVER (PARTITION BY t.ref ORDER BY t.id) AS rank FROM public.t WHERE (t.id IN (SELECT x.ref FROM public.t x))",
                "SELECT 't.id = 1'::text AS id FROM public.t WHERE ((SELECT x.id FROM public.t x LIMIT 1) = #1)",
                "SELECT t.id FROM public.t UNION ALL SELECT #0"
            })
    void rewritesExactlyTheNumbersThatAreComparedWithIds(String marked) {
        String sql = marked.replace("#", "");
        IdUsage usage = usageOf(sql);
        assertThat(usage.doubts(Route.UUID)).isEmpty();
        assertThat(usage.rewrite(sql, id -> "#" + id)).isEqualTo(marked);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '~', textBlock = """
            SELECT (t.id + 1) FROM public.t                                             ; false
            SELECT (t.id * 1000) FROM public.t                                          ; true
            SELECT (t.id)::integer FROM public.t                                        ; true
            SELECT ('/p/'::text || t.id) FROM public.t                                  ; false
            SELECT (t.id)::character varying(10) FROM public.t                          ; true
            SELECT (t.id)::numeric(10,0) FROM public.t                                  ; true
            SELECT lpad((t.id)::text, 8, '0'::text) FROM public.t                       ; true
            SELECT 1 FROM public.t WHERE (t.id = (current_setting('a'::text))::integer) ; true
            SELECT 1 FROM public.t WHERE (public.known() = t.id)                        ; true
            SELECT sum(t.id) FROM public.t                                              ; false
            SELECT public.known(t.id) FROM public.t                                     ; true
            SELECT 1 FROM public.t WHERE (t.id = t.n)                                   ; false
            SELECT 1 FROM public.t WHERE (t.id > '-1'::integer)                         ; false
            SELECT 1 FROM public.t WHERE (t.id = (1 + t.n))                             ; false
            SELECT 1 FROM public.t WHERE (t.n IN (SELECT x.id FROM public.t x))         ; false
            SELECT CASE WHEN (t.n > 0) THEN t.id ELSE t.n END FROM public.t             ; false
            SELECT CASE t.id WHEN 1 THEN 2 END FROM public.t                            ; false
            SELECT t.id FROM public.t UNION SELECT u.id FROM public.u                   ; false
            SELECT 1 FROM public.t, public.u WHERE (id = 1)                             ; false
            SELECT 1 FROM (public.t JOIN public.u USING (id))                           ; false
            SELECT ARRAY[t.id] FROM public.t                                            ; false
            """)
    void doubtsEveryOtherUse(String sql, boolean evenForBigint) {
        IdUsage usage = usageOf(sql);
        assertThat(usage.doubts(Route.UUID)).isNotEmpty();
        assertThat(!usage.doubts(Route.BIGINT).isEmpty()).isEqualTo(evenForBigint);
    }

    private static IdUsage usageOf(String sql) {
        Tokens tokens = Tokens.of(sql, new PgSyntax());
        Predicate<ColumnName> isId =
                column -> column.table().name().equals("t") && !column.name().equals("n");
        return new IdUsage(tokens, new Scope(tokens, CATALOG, isId, null), Set.of("known"));
    }

    private static Catalog.Table table(String name, String... columns) {
        TableName table = new TableName("public", name);
        List<Column> all = Arrays.stream(columns)
                .map(column -> new Column(table.column(column), "integer", Column.Kind.INTEGER, null, null, Set.of()))
                .toList();
        return new Catalog.Table(table, all, List.of("id"), List.of(), false, true, false);
    }
}
