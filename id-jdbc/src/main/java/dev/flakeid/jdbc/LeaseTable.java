package dev.flakeid.jdbc;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.spi.Settings;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The table in which workers are leased, and its companion {@code <name>_format}, which records each format's layout.
 * The store creates both when it may. Otherwise put {@link #createSql} in a migration. Immutable.
 */
public final class LeaseTable {
    /** {@code flake_lease}, wherever the connection finds or creates a table of that name. */
    public static final LeaseTable DEFAULT = new LeaseTable(Optional.empty(), new SqlName("flake_lease", false));

    static final String KEY = "flake.jdbc.lease-table";
    static final int FORMAT_VERSION = 1;

    private static final String FORMATS_SUFFIX = "_format";
    private static final int LONGEST_NAME = 63 - FORMATS_SUFFIX.length();
    private static final Pattern NAME = Pattern.compile("(?:(" + SqlName.PATTERN + ")\\.)?(" + SqlName.PATTERN + ")");

    private final Optional<SqlName> schema;
    private final SqlName name;

    private LeaseTable(Optional<SqlName> schema, SqlName name) {
        this.schema = schema;
        this.name = name;
    }

    /** Returns the table that {@code flake.jdbc.lease-table} names, or else the default. */
    public static LeaseTable of(Settings settings) {
        return settings.parsed(KEY, "a table's name", LeaseTable::named).orElse(DEFAULT);
    }

    /**
     * Returns the table {@code name} or {@code schema.name}. As in SQL, a part in double quotes keeps its case and may
     * hold other characters than letters, digits and underscores.
     */
    public static LeaseTable named(String name) {
        Matcher parts = NAME.matcher(name);
        if (!parts.matches()
                || SqlName.parse(parts.group(2)).text().getBytes(StandardCharsets.UTF_8).length > LONGEST_NAME) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING,
                    "'" + name + "' cannot name the lease table. Write table or schema.table, with at most "
                            + LONGEST_NAME + " bytes for the table, and double quotes round a part that is not a plain"
                            + " word");
        }
        return new LeaseTable(Optional.ofNullable(parts.group(1)).map(SqlName::parse), SqlName.parse(parts.group(2)));
    }

    /** Returns the statements, without semicolons, that create both tables unless they exist. */
    public List<String> createSql(SqlDialect dialect) {
        String options =
                dialect == SqlDialect.MARIADB ? " ENGINE=InnoDB CHARACTER SET ascii COLLATE ascii_nopad_bin" : "";
        return List.of(
                """
                CREATE TABLE IF NOT EXISTS %s (
                    layout varchar(1024) NOT NULL,
                    worker bigint NOT NULL,
                    format_version int NOT NULL,
                    revision bigint NOT NULL,
                    owner_token varchar(64),
                    expires_ms bigint NOT NULL,
                    bound_ms bigint NOT NULL,
                    inherited_ms bigint NOT NULL,
                    PRIMARY KEY (layout, worker)
                )%s""".formatted(sql(dialect), options), """
                CREATE TABLE IF NOT EXISTS %s (
                    format_name varchar(64) NOT NULL,
                    format_version int NOT NULL,
                    layout varchar(1024) NOT NULL,
                    PRIMARY KEY (format_name)
                )%s""".formatted(formats().sql(dialect), options));
    }

    Optional<SqlName> schema() {
        return schema;
    }

    SqlName name() {
        return name;
    }

    LeaseTable inSchema(String spelling) {
        return new LeaseTable(Optional.of(new SqlName(spelling, true)), name);
    }

    /** The companion's name. */
    LeaseTable formats() {
        return new LeaseTable(schema, name.plus(FORMATS_SUFFIX));
    }

    String sql(SqlDialect dialect) {
        return schema.map(part -> part.sql(dialect) + ".").orElse("") + name.sql(dialect);
    }

    /** Returns the name, as {@link #named} reads it. */
    @Override
    public String toString() {
        return schema.map(part -> part + ".").orElse("") + name;
    }
}
