package dev.flakeid.migrate.internal.verify;

import static dev.flakeid.migrate.Fixture.all;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.migrate.Fixture;
import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.Shop;
import dev.flakeid.migrate.internal.postgresql.PgSyntax;
import dev.flakeid.migrate.internal.sqltext.NormalForm;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.MigratableEngines;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Changes that a careless comparison would take for none. */
class VerificationTest {
    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '~', textBlock = """
            ((a OR b) AND c)             ; (a OR (b AND c))                                  ; false
            (NOT (a AND b))              ; ((NOT a) AND b)                                   ; false
            ((a + b) * c)                ; (a + (b * c))                                     ; false
            (a - (b - c))                ; ((a - b) - c)                                     ; false
            ((at)::date = day)           ; (at = day)                                        ; false
            (((a AND b) AND c) OR d)     ; ((a AND b AND c) OR d)                            ; true
            (((a + 1))::numeric * 2.0)   ; ((a + (1)::numeric) * 2.0)                        ; true
            (id = 42)                    ; (id = '00000000-0000-0000-0000-00000000002a'::uuid) ; true
            (ARRAY['a'::character varying])::text[] ; ARRAY[('a'::character varying)::text]  ; true
            """)
    void definitionsAreComparedByMeaning(String before, String after, boolean same) {
        assertThat(NormalForm.of(before, new PgSyntax()).equals(NormalForm.of(after, new PgSyntax())))
                .isEqualTo(same);
    }

    @ParameterizedTest
    @MigratableEngines
    void aCheckWithItsBracketsMovedIsFound(Engine engine) {
        String check = "ALTER TABLE item ADD CONSTRAINT fair CHECK (%s);";
        try (Fixture db =
                Shop.on(engine).execute(check.formatted("(price < 1 OR price > 2) AND (price - 1) * 2 < 90"))) {
            db.run(all(Route.BIGINT));
            db.execute("ALTER TABLE item DROP CONSTRAINT fair;\n"
                    + check.formatted("(price < 1 OR price > 2) AND price - 1 * 2 < 90"));

            assertThat(db.migrator().verify().problems())
                    .singleElement()
                    .asString()
                    .containsIgnoringCase("fair definition");
        }
    }

    @Test
    void aRecordThatHasLostEntriesVerifiesNothing() {
        try (Fixture db = Shop.on(Engine.H2)) {
            db.run(all(Route.UUID));
            db.execute("DELETE FROM flake_migration_entry WHERE kind = 'rows'");

            assertThatThrownBy(db.migrator()::verify).hasMessageContainingAll("STORE_INCOMPATIBLE", "missing");
        }
    }
}
