package dev.flakeid.jdbc.internal.dialect;

import dev.flakeid.jdbc.SqlDialect;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the {@link Dialect} of a database. To add a database, write its class and give it a {@link SqlDialect}. */
public final class Dialects {
    private Dialects() {}

    public static Dialect of(SqlDialect database) {
        return switch (database) {
            case POSTGRESQL -> PostgresqlDialect.INSTANCE;
            case H2 -> H2Dialect.INSTANCE;
            case MARIADB -> MariaDbDialect.INSTANCE;
            case MYSQL -> MySqlDialect.INSTANCE;
        };
    }

    /** Lists the supported databases for a message, as in "A, B or C". */
    public static String productNames() {
        List<String> names = all().map(Dialect::productName).toList();
        int last = names.size() - 1;
        return String.join(", ", names.subList(0, last)) + " or " + names.get(last);
    }

    /** The version is where a server that imitates another gives its own name. */
    public static String nameAndVersion(DatabaseMetaData database) throws SQLException {
        return database.getDatabaseProductName() + " " + database.getDatabaseProductVersion();
    }

    public static Optional<Dialect> forUrl(String url) {
        return all().filter(dialect -> url.startsWith(dialect.urlPrefix())).findFirst();
    }

    private static Stream<Dialect> all() {
        return Stream.of(SqlDialect.values()).map(Dialects::of);
    }
}
