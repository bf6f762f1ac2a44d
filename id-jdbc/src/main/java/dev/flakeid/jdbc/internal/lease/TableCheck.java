package dev.flakeid.jdbc.internal.lease;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.internal.connection.StoreCalls;
import dev.flakeid.jdbc.internal.connection.StoreSession;
import dev.flakeid.jdbc.internal.dialect.Dialect;
import dev.flakeid.jdbc.internal.dialect.SqlName;
import dev.flakeid.jdbc.internal.lease.LeaseRows.Identity;
import java.lang.System.Logger.Level;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Asks which server and table the store is talking to, and checks each that it has not met before. */
final class TableCheck {
    private static final String SERVER = "which server it is, so a failover";
    private static final String PROMOTION = "when it was promoted, so a failover before the first lease";
    private static final String TABLE = "which table it is, so a restore";
    private static final String COMMITS = "how it commits, so a setting that loses leases";

    private interface Question<T> {
        T ask() throws SQLException;
    }

    private final Set<String> warnings = ConcurrentHashMap.newKeySet();
    private final Set<String> refusedQuestions = ConcurrentHashMap.newKeySet();
    private volatile @Nullable Identity checked;

    Identity identify(StoreSession session, LeaseTableName table) throws SQLException {
        Dialect dialect = session.dialect();
        SqlName schema = table.schema().orElse(new SqlName("", true));
        Identity identity = new Identity(
                ask(session, SERVER, "", () -> dialect.serverIdentity(session).orElse("")),
                ask(
                        session,
                        TABLE,
                        "",
                        () -> dialect.tableIdentity(session, schema, table.name())
                                .orElse("")));
        if (!identity.equals(checked)) {
            requireKeys(session, table);
            for (String hazard : ask(
                    session,
                    COMMITS,
                    List.<String>of(),
                    () -> dialect.durabilityHazards(session, schema, table.name()))) {
                warnOnce("Leases could be lost, and IDs could then repeat, because " + hazard);
            }
            checked = identity;
        }
        return identity;
    }

    Optional<Long> promotedBy(StoreSession session) throws SQLException {
        Dialect dialect = session.dialect();
        return ask(session, PROMOTION, Optional.<Long>empty(), () -> dialect.promotedBy(session));
    }

    /** Without its key a table can hold two rows for one number, and each would name a holder. */
    static void requireKeys(StoreSession session, LeaseTableName table) throws SQLException {
        requireKey(session, table, LeaseTableName.KEY, "the one with the highest bound_ms");
        requireKey(session, table.formats(), LeaseTableName.FORMATS_KEY, "one");
    }

    private static void requireKey(StoreSession session, LeaseTableName table, List<String> key, String survivor)
            throws SQLException {
        if (hasKey(session.metadata(), table, key)) {
            return;
        }
        String name = table.sql(session.dialect());
        String columns = String.join(", ", key);
        // This also fails, with the better error, where the table is missing or is another's.
        boolean doubled = session.text("SELECT 1 FROM " + name + " GROUP BY " + columns + " HAVING count(*) > 1")
                .isPresent();
        throw new FlakeException(
                ErrorCode.STORE_NOT_PREPARED,
                "The lease table " + name + " has no unique key on (" + columns + ")"
                        + (doubled ? ", and has doubled rows" : "")
                        + ". If a restore is under way, this ends with it. Otherwise"
                        + (doubled ? " keep " + survivor + " of each set of doubled rows, and then" : "")
                        + " run this as the table's owner:\nALTER TABLE " + name + " ADD PRIMARY KEY (" + columns
                        + ");");
    }

    private static boolean hasKey(DatabaseMetaData database, LeaseTableName table, List<String> key)
            throws SQLException {
        String schema =
                table.schema().isPresent() ? stored(database, table.schema().get()) : null;
        String catalog = database.supportsSchemasInTableDefinitions() ? null : schema;
        Map<String, Boolean> isWithinKey = new HashMap<>();
        try (ResultSet columns = database.getIndexInfo(catalog, schema, stored(database, table.name()), true, true)) {
            while (columns.next()) {
                String column = String.valueOf(columns.getString("COLUMN_NAME")).toLowerCase(Locale.ROOT);
                isWithinKey.merge(
                        String.valueOf(columns.getString("INDEX_NAME")),
                        key.contains(column) && columns.getString("FILTER_CONDITION") == null,
                        Boolean::logicalAnd);
            }
        }
        return isWithinKey.containsValue(true);
    }

    private static String stored(DatabaseMetaData database, SqlName name) throws SQLException {
        if (name.exact() ? database.storesLowerCaseQuotedIdentifiers() : database.storesLowerCaseIdentifiers()) {
            return name.text().toLowerCase(Locale.ROOT);
        }
        return !name.exact() && database.storesUpperCaseIdentifiers()
                ? name.text().toUpperCase(Locale.ROOT)
                : name.text();
    }

    /** A hosted server, or one that imitates another, may lack a function or forbid it. Leases work all the same. */
    private <T> T ask(StoreSession session, String topic, T unknown, Question<T> question) throws SQLException {
        if (refusedQuestions.contains(topic)) {
            return unknown;
        }
        try {
            return question.ask();
        } catch (SQLException e) {
            if (!session.dialect().isRefusal(e)) {
                throw e;
            }
            refusedQuestions.add(topic);
            warnOnce("The lease database does not say " + topic + " may go unnoticed: " + e.getMessage());
            return unknown;
        }
    }

    private void warnOnce(String text) {
        if (warnings.add(text)) {
            StoreCalls.LOG.log(Level.WARNING, text);
        }
    }
}
