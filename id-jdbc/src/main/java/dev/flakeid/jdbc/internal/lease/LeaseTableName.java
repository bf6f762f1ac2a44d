package dev.flakeid.jdbc.internal.lease;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.internal.dialect.Dialect;
import dev.flakeid.jdbc.internal.dialect.SqlName;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The name of a lease table, from which follow its companion's name and the definitions of both. */
public record LeaseTableName(Optional<SqlName> schema, SqlName name) {
    /** The version of the rows in both tables. */
    public static final int FORMAT_VERSION = 1;

    static final List<String> KEY = List.of("layout", "worker");
    static final List<String> FORMATS_KEY = List.of("format_name");

    private static final String FORMATS_SUFFIX = "_format";
    private static final int LONGEST_NAME = 63 - FORMATS_SUFFIX.length();
    private static final Pattern NAME = Pattern.compile("(?:(" + SqlName.PATTERN + ")\\.)?(" + SqlName.PATTERN + ")");

    public static LeaseTableName parse(String name) {
        Matcher parts = NAME.matcher(name);
        if (!parts.matches()
                || SqlName.parse(parts.group(2)).text().getBytes(StandardCharsets.UTF_8).length > LONGEST_NAME) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING,
                    "'" + name + "' cannot name the lease table. Write table or schema.table, with at most "
                            + LONGEST_NAME + " bytes for the table, and double quotes round a part that is not a plain"
                            + " word");
        }
        return new LeaseTableName(
                Optional.ofNullable(parts.group(1)).map(SqlName::parse), SqlName.parse(parts.group(2)));
    }

    /** Returns the statements that create the table and then its companion, unless they exist. */
    public List<String> createSql(Dialect dialect) {
        String options = dialect.asciiTableOptions();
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

    /** The companion's name. */
    public LeaseTableName formats() {
        return new LeaseTableName(schema, name.plus(FORMATS_SUFFIX));
    }

    public String sql(Dialect dialect) {
        return schema.map(part -> dialect.sql(part) + ".").orElse("") + dialect.sql(name);
    }

    LeaseTableName inSchema(String spelling) {
        return new LeaseTableName(Optional.of(new SqlName(spelling, true)), name);
    }

    @Override
    public String toString() {
        return schema.map(part -> part + ".").orElse("") + name;
    }
}
