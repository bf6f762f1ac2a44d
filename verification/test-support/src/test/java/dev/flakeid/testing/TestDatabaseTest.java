package dev.flakeid.testing;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TestDatabaseTest {
    @ParameterizedTest
    @EnumSource
    void twoDatabasesShareNothing(Engine engine) {
        try (TestDatabase first = engine.createDatabase();
                TestDatabase second = engine.createDatabase()) {
            first.execute("CREATE TABLE t (n int)", "INSERT INTO t VALUES (1)");
            second.execute("CREATE TABLE t (n int)", "INSERT INTO t VALUES (2)");

            assertThat(first.column("SELECT n FROM t")).containsExactly("1");
            assertThat(second.column("SELECT n FROM t WHERE n = ?", 2)).containsExactly("2");
        }
    }
}
