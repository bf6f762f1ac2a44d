package dev.flakeid.hibernate.compat;

import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.jdbc.Carrier;
import dev.flakeid.jdbc.KeyPhase;
import dev.flakeid.jdbc.KeyPhases;
import dev.flakeid.jdbc.PendingMigration;
import dev.flakeid.jdbc.SqlDialect;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import java.util.List;

/** A PostgreSQL database that goes through the phases of an online migration, as an application sees them. */
final class MigratingDatabase implements AutoCloseable {
    private final TestDatabase database = Engine.POSTGRESQL.createDatabase();
    private final String target;
    private final List<String[]> family;

    /** Prepares a family, given as {@code table.column} with the key first. */
    MigratingDatabase(String target, String tables, String... columns) {
        this.target = target;
        this.family = List.of(columns).stream().map(name -> name.split("\\.")).toList();
        Carrier carrier = new Carrier("public");
        database.execute(tables, "create sequence old_seq start with 1000");
        execute(carrier.createSql());
        execute(KeyPhases.createTableSql(SqlDialect.POSTGRESQL, "public"));
        setPhase(new KeyPhase.FromSequence("public", "old_seq"));
        PendingMigration pending =
                target.equals("uuid") ? new PendingMigration.ToUuid(carrier) : new PendingMigration.ToBigint();
        family.forEach(name -> database.execute(KeyPhases.writePendingSql("public", name[0], name[1], pending)));
    }

    Unit open(Unit.Builder unit) {
        return open(unit.set("hibernate.connection.prepareThreshold", "0"), "validate");
    }

    Unit open(Unit.Builder unit, String schemaAction) {
        return unit.schema(schemaAction).open(database);
    }

    void swap() {
        retype(target, target.equals("uuid") ? "lpad(to_hex(%s::bigint), 32, '0')::uuid" : "%s");
    }

    void rollBack() {
        retype("integer", target.equals("uuid") ? "('x' || right(%s::text, 8))::bit(32)::integer" : "%s");
    }

    void enable() {
        setPhase(new KeyPhase.FlakesOn());
    }

    void finish() {
        family.forEach(name -> execute(KeyPhases.clearPendingSql("public", name[0], name[1])));
    }

    TestDatabase database() {
        return database;
    }

    private void retype(String type, String conversion) {
        execute(family.stream()
                .map(name -> "alter table %s alter %s type %s using %s"
                        .formatted(name[0], name[1], type, conversion.formatted(name[1])))
                .toList());
    }

    private void setPhase(KeyPhase phase) {
        String[] key = family.get(0);
        database.execute(KeyPhases.writeSql(SqlDialect.POSTGRESQL, "public", key[0], key[1], phase));
    }

    private void execute(List<String> statements) {
        database.execute(statements.toArray(String[]::new));
    }

    @Override
    public void close() {
        database.close();
    }
}
