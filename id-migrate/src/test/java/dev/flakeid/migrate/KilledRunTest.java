package dev.flakeid.migrate;

import static dev.flakeid.migrate.Fixture.all;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.FlakeException;
import dev.flakeid.migrate.internal.request.JavaAdvice;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Cuts the migrator's connection after each statement that writes, and runs it again. */
public class KilledRunTest {
    private static final Pattern WRITES = Pattern.compile(
            "(?s)(CREATE|ALTER|DROP|INSERT|UPDATE|MERGE|REPLACE|GRANT|EXECUTE|COMMENT|SET STATEMENT|ANALYZE) .*");

    /**
     * Each attempt is killed at one more statement, counted over the statements not seen before. So every statement is
     * the last one once, both when the journal knows of it and when it does not.
     */
    @ParameterizedTest
    @CsvSource({"H2, UUID", "H2, BIGINT", "MARIADB, UUID", "MARIADB, BIGINT", "POSTGRESQL, UUID", "POSTGRESQL, BIGINT"})
    void aRunKilledAfterEveryStatementEndsLikeAnUndisturbedOne(Engine engine, Route route) {
        try (Fixture undisturbed = Shop.on(engine);
                Fixture db = Shop.on(engine)) {
            undisturbed.run(all(route));
            int steps = undisturbed.migrator().status().orElseThrow().steps();
            List<String> before = stateOf(db);
            Set<String> killedAfter = new HashSet<>();

            while (isKilled(db, all(route), killedAfter)) {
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
            db.interruptAt(6);

            assertThat(db.migrator().status().orElseThrow().stepsDone()).isEqualTo(5);
            assertThatThrownBy(() -> db.plan(all(Route.UUID))).hasMessageContaining("Run 1 has done 5 of");
            assertThatThrownBy(db.migrator()::verify).hasMessageContaining("Finish it first");
            assertThatThrownBy(() -> db.run(all(Route.BIGINT))).hasMessageContaining("is unfinished");
            assertThat(db.migrator().resume().orElseThrow().passed()).isTrue();
            assertThat(db.migrator().resume()).isEmpty();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"H2", "MARIADB"})
    void theUsersOwnUpdateRunsOnceAndMovesNoTimestamp(Engine engine) {
        try (Fixture db = new Fixture(engine, """
                CREATE TABLE post (id int PRIMARY KEY);
                CREATE TABLE mail (post_id varchar(40), seen timestamp DEFAULT '2020-06-01' ON UPDATE current_timestamp);
                INSERT INTO mail (post_id) VALUES ('42');
                """)) {
            Finding finding = db.plan(all(Route.UUID)).findings().get(0);
            String update = "UPDATE mail SET post_id = concat('0', post_id)";
            assertThatThrownBy(() -> db.run(all(Route.UUID).replace(finding.id(), update)))
                    .hasMessageContainingAll("would overwrite", finding.definition());

            Set<String> killedAfter = new HashSet<>();
            boolean killed = true;
            while (killed) {
                killed = isKilled(db, all(Route.UUID).replace(finding.id(), update + ", seen = seen"), killedAfter);
            }

            assertThat(killedAfter).anyMatch(sql -> sql.startsWith(update));
            assertThat(Fixture.rows(db.connection, "SELECT post_id, year(seen) FROM mail"))
                    .containsExactly("042|2020");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"H2", "MARIADB"})
    void aResumedRunUsesEachNewDecisionWhereItBelongsOrRefusesIt(Engine engine) {
        try (Fixture db = new Fixture(engine, """
                CREATE TABLE post (id int PRIMARY KEY, title varchar(9));
                INSERT INTO post VALUES (1, 'one');
                CREATE VIEW a AS SELECT title FROM post WHERE id % 2 = 0;
                CREATE VIEW b AS SELECT title FROM post WHERE id % 2 = 1;
                """)) {
            List<String> views = db.findings(all(Route.UUID), Finding.Status.NEEDS_DECISION).stream()
                    .sorted()
                    .toList();
            MigrationRequest.Builder request = all(Route.UUID);
            views.forEach(view -> request.replace(view, "SELECT title FROM pots"));
            assertThatThrownBy(() -> db.run(request)).hasMessageContaining("run again");

            request.replace(views.get(0), "SELECT 'a' AS title");
            assertThatThrownBy(() -> db.run(request))
                    .hasMessageContaining(views.get(1).replace(":", " "));
            assertThatThrownBy(() -> db.run(all(Route.UUID).replace(views.get(0), "SELECT 'late' AS title")))
                    .hasMessageContaining("no step left");
            db.run(request.replace(views.get(1), "SELECT 'b' AS title"));

            assertThat(db.text("SELECT concat(a.title, b.title) FROM a, b")).isEqualTo("ab");
        }
    }

    @Test
    void aReferenceAddedToAnInterruptedRequestIsConvertedToo() {
        try (Fixture db = Shop.on(Engine.H2).execute("CREATE TABLE pin (target int); INSERT INTO pin VALUES (1)")) {
            db.interruptAt(6);

            db.run(all(Route.UUID).reference("pin.target", "item"));

            assertThat(db.text("SELECT target FROM pin")).isEqualTo(Fixture.padded(1));
        }
    }

    private static List<String> stateOf(Fixture db) {
        if (db.database.engine() != Engine.POSTGRESQL) {
            return db.dump();
        }
        List<String> state = new ArrayList<>(
                Fixture.rows(db.connection, "SELECT * FROM item JOIN \"Order\" ON \"select\" = \"Order.Id\""));
        Databases.of(db.connection, Duration.ofSeconds(10), new JavaAdvice())
                .readSnapshot(Set.of("public"))
                .values()
                .forEach((key, value) -> state.add(key + value.replace(db.database.name(), "")));
        return state;
    }

    private static boolean isKilled(Fixture db, MigrationRequest.Builder request, Set<String> killedAfter) {
        int kills = killedAfter.size();
        try (Connection real = db.connect()) {
            Fixture.quiet(dying(real, killedAfter)).run(request.build());
            return false;
        } catch (FlakeException | SQLException e) {
            assertThat(killedAfter).as("%s", e).hasSize(kills + 1);
            return true;
        }
    }

    public static Connection dying(Connection real, Set<String> killedAfter) {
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
