package dev.flakeid.jdbc;

import dev.flakeid.jdbc.internal.dialect.PostgresqlDialect;
import java.io.Serializable;
import java.util.List;
import java.util.UUID;

/**
 * The PostgreSQL type {@code flake_key}, as which an application binds IDs while their columns change from an integer
 * type to {@code uuid}. The server casts it to whichever type the column has when the statement runs. The cast to an
 * integer fails for any ID but a zero-padded number, so it never finds a wrong row.
 *
 * @param schema the schema that has the type, as the catalog spells it
 */
public record Carrier(String schema) implements Serializable {
    /** The type's name within its schema. Its cast functions start with the same name. */
    public static final String TYPE = "flake_key";

    private static final String TO_INTEGER = """
            CREATE FUNCTION %1$s_to_%2$s(carried %1$s) RETURNS %2$s
            LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
            BEGIN
                IF carried.id OPERATOR(pg_catalog.>) '00000000-0000-0000-7fff-ffffffffffff' THEN
                    RAISE EXCEPTION 'The ID %% is a flake, and its column still holds integers', carried.id
                        USING ERRCODE = 'numeric_value_out_of_range';
                END IF;
                RETURN pg_catalog.concat('x', pg_catalog.encode(
                    pg_catalog.substr(pg_catalog.uuid_send(carried.id), 9), 'hex'))::bit(64)::bigint;
            END $$""";

    /** Returns the type's quoted name with its schema, for {@code PGobject.setType} and {@code setNull}. */
    public String typeName() {
        return PostgresqlDialect.INSTANCE.quote(schema) + "." + TYPE;
    }

    /** Returns an ID as the text of a value of this type, for {@code PGobject.setValue}. */
    public static String text(UUID id) {
        return "(" + id + ")";
    }

    /** Returns the statements that create the type and its casts, for which any owner of the schema has the right. */
    public List<String> createSql() {
        String type = typeName();
        // Were the narrow casts implicit too, every comparison would be ambiguous.
        return List.of(
                "CREATE TYPE " + type + " AS (id uuid)",
                "CREATE FUNCTION %1$s_to_uuid(%1$s) RETURNS uuid LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE AS 'SELECT $1.id'"
                        .formatted(type),
                TO_INTEGER.formatted(type, "bigint"),
                TO_INTEGER.formatted(type, "integer"),
                TO_INTEGER.formatted(type, "smallint"),
                cast("uuid", "IMPLICIT"),
                cast("bigint", "IMPLICIT"),
                cast("integer", "ASSIGNMENT"),
                cast("smallint", "ASSIGNMENT"),
                "GRANT USAGE ON TYPE " + type + " TO PUBLIC",
                "GRANT EXECUTE ON FUNCTION %1$s_to_uuid, %1$s_to_bigint, %1$s_to_integer, %1$s_to_smallint TO PUBLIC"
                        .formatted(type));
    }

    private String cast(String target, String context) {
        return "CREATE CAST (%1$s AS %2$s) WITH FUNCTION %1$s_to_%2$s(%1$s) AS %3$s"
                .formatted(typeName(), target, context);
    }
}
