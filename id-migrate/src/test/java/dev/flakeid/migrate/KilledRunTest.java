package dev.flakeid.migrate;

import static dev.flakeid.migrate.Fixture.all;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.FlakeException;
import dev.flakeid.testing.Engine;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Cuts the migrator's connection after each statement that writes, and runs it again. */
class KilledRunTest {
    private static final Pattern WRITES = Pattern.compile(
            "(?s)(CREATE|ALTER|DROP|INSERT|UPDATE|MERGE|REPLACE|GRANT|EXECUTE|COMMENT|SET STATEMENT|ANALYZE) .*");

    /**
     * Each attempt is killed at one more statement, counted over the statements not seen before. So every statement is
     * the last one once, both when the journal knows of it and when it does not.
     */
    @ParameterizedTest
    @CsvSource({"H2, UUID", "H2, BIGINT", "MARIADB, UUID", "MARIADB, BIGINT", "POSTGRESQL, UUID"})
    void aRunKilledAfterEveryStatementEndsLikeAnUndisturbedOne(Engine engine, Route route) {
        try (Fixture undisturbed = Shop.on(engine);
                Fixture db = Shop.on(engine)) {
            undisturbed.run(all(route));
            int steps = undisturbed.migrator().status().orElseThrow().steps();
            List<String> before = stateOf(db);
            Set<String> killedAfter = new HashSet<>();

            while (isKilled(db, route, killedAfter)) {
                if (engine == Engine.POSTGRESQL) {
                    assertThat(stateOf(db)).isEqualTo(before);
                }
            }

            assertThat(killedAfter).hasSizeGreaterThan(2 * steps);
            assertThat(db.migrator().status().orElseThrow().state()).isEqualTo(MigrationStatus.State.VERIFIED);
            assertThat(stateOf(db)).isNotEqualTo(before).isEqualTo(stateOf(undisturbed));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"H2", "MARIADB"})
    void anUnfinishedRunComesBeforeAnythingElse(Engine engine) {
        try (Fixture db = Shop.on(engine)) {
            Migrator interrupted = db.migrator().withProgress(progress -> {
                if (progress.stage() == Progress.Stage.CONVERT && progress.step() == 6) {
                    throw new IllegalStateException("killed");
                }
            });
            assertThatThrownBy(() -> interrupted.run(all(Route.UUID).build())).hasMessage("killed");

            assertThat(db.migrator().status().orElseThrow().stepsDone()).isEqualTo(5);
            assertThatThrownBy(() -> db.plan(all(Route.UUID))).hasMessageContaining("Run 1 has done 5 of");
            assertThatThrownBy(db.migrator()::verify).hasMessageContaining("Finish it first");
            assertThatThrownBy(() -> db.run(all(Route.BIGINT))).hasMessageContaining("is unfinished");
            assertThat(db.migrator().resume().orElseThrow().passed()).isTrue();
            assertThat(db.migrator().resume()).isEmpty();
        }
    }

    private static List<String> stateOf(Fixture db) {
        if (db.database.engine() != Engine.POSTGRESQL) {
            return db.dump();
        }
        List<String> state = new ArrayList<>(
                Fixture.rows(db.connection, "SELECT * FROM item JOIN \"Order\" ON \"select\" = \"Order.Id\""));
        Backend.of(db.connection, Duration.ofSeconds(10))
                .readFacts(Set.of("public"))
                .values()
                .forEach((key, value) -> state.add(key + value.replace(db.database.name(), "")));
        return state;
    }

    private static boolean isKilled(Fixture db, Route route, Set<String> killedAfter) {
        int kills = killedAfter.size();
        try (Connection real = db.connect()) {
            Fixture.quiet(dying(real, killedAfter)).run(all(route).build());
            return false;
        } catch (FlakeException | SQLException e) {
            assertThat(killedAfter).as("%s", e).hasSize(kills + 1);
            return true;
        }
    }

    private static Connection dying(Connection real, Set<String> killedAfter) {
        return (Connection) proxy(Connection.class, (method, arguments) -> {
            Object result = call(method, real, arguments);
            if (!(result instanceof Statement)) {
                return result;
            }
            StringBuilder sql = new StringBuilder(
                    result instanceof PreparedStatement && arguments != null ? (String) arguments[0] : "");
            return proxy(method.getReturnType(), (inner, values) -> {
                Object outcome = call(inner, result, values);
                if (inner.getName().equals("execute")
                        || (inner.getName().equals("setObject") && sql.indexOf("UPDATE") == 0)) {
                    sql.append(values[values.length - 1]);
                }
                boolean executed =
                        inner.getName().equals("execute") || inner.getName().equals("executeBatch");
                if (executed && WRITES.matcher(sql).matches() && killedAfter.add(sql.toString())) {
                    real.close();
                    throw new SQLException("killed");
                }
                return outcome;
            });
        });
    }

    private interface Handler {
        Object handle(Method method, Object[] arguments) throws Throwable;
    }

    private static Object proxy(Class<?> type, Handler handler) {
        return Proxy.newProxyInstance(
                KilledRunTest.class.getClassLoader(),
                new Class<?>[] {type},
                (self, method, arguments) -> handler.handle(method, arguments));
    }

    private static Object call(Method method, Object target, Object[] arguments) throws Throwable {
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException e) {
            throw e.getCause();
        }
    }
}
