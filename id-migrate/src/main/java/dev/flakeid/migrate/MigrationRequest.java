package dev.flakeid.migrate;

import static java.util.Objects.requireNonNull;

import dev.flakeid.FlakeException;
import dev.flakeid.IdFormat;
import dev.flakeid.internal.layout.LayoutRules;
import dev.flakeid.jdbc.LeaseTable;
import dev.flakeid.migrate.internal.request.RequestData;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Which keys to convert, to what, and the decisions on the plan's findings.
 *
 * <pre>{@code
 * MigrationRequest request = MigrationRequest.to(Route.UUID)
 *         .tables("staff")
 *         .reference("store.manager_staff_id", "staff")
 *         .accept("function:public.rewards_report")
 *         .build();
 * }</pre>
 *
 * <p>A table is named as {@code post} or {@code blog.post}, a column as {@code post.id} or {@code blog.post.id}. Case
 * matters only where two names differ in nothing else. A part that holds a dot or a quote goes in double quotes.
 * Instances are immutable.
 */
public final class MigrationRequest {
    final RequestData data;

    private MigrationRequest(RequestData data) {
        this.data = data;
    }

    /** Starts a request to convert keys to this type. */
    public static Builder to(Route route) {
        return new Builder(route);
    }

    /** Collects the parts of a {@link MigrationRequest}. */
    public static final class Builder {
        private final Route route;
        private final List<String> tables = new ArrayList<>();
        private final List<RequestData.DeclaredReference> references = new ArrayList<>();
        private final List<String> dismissed = new ArrayList<>();
        private final List<String> accepted = new ArrayList<>();
        private final Map<String, String> replacements = new LinkedHashMap<>();
        private final Map<String, String> sequences = new LinkedHashMap<>();
        private IdFormat<?> format;
        private boolean allTables;
        private @Nullable LeaseTable generatorLeases;
        private boolean comparesViewRows = true;

        private Builder(Route route) {
            this.route = requireNonNull(route, "route");
            this.format = RequestData.usualFormat(route);
        }

        /** Converts the keys of these tables, and every column that is tied to them. */
        public Builder tables(String... names) {
            tables.addAll(List.of(names));
            return this;
        }

        /** Converts every integer key of the database; on MariaDB, of the connection's current database. */
        public Builder allTables() {
            allTables = true;
            return this;
        }

        /** Names the format that new IDs will have, where it is not {@code flake} or {@code snowflake}. */
        public Builder format(IdFormat<?> format) {
            this.format = requireNonNull(format, "format");
            return this;
        }

        /** Says that a column with no foreign key holds the IDs of a table, and so is converted with its key. */
        public Builder reference(String column, String table) {
            references.add(new RequestData.DeclaredReference(column, table));
            return this;
        }

        /** Says that a column which the plan suggests as a reference is none. */
        public Builder dismiss(String column) {
            dismissed.add(column);
            return this;
        }

        /**
         * Names the sequence that numbers a table's key, where the catalog does not: Hibernate's {@code post_seq}, for
         * one. Only an online migration needs it.
         */
        public Builder sequence(String table, String sequence) {
            sequences.put(requireNonNull(table, "table"), requireNonNull(sequence, "sequence"));
            return this;
        }

        /** Accepts what a finding describes. An ID that ends in {@code *} stands for all that start the same. */
        public Builder accept(String findingId) {
            accepted.add(findingId);
            return this;
        }

        /**
         * Supplies SQL to use in place of a finding's {@link Finding#definition() definition}.
         *
         * @throws FlakeException {@code MIGRATION_INVALID_REQUEST} if the SQL is empty
         */
        public Builder replace(String findingId, String sql) {
            String statement = sql.strip().replaceFirst("[;\\s]+$", "");
            if (statement.isBlank()) {
                throw RequestData.invalid("The replacement for " + findingId + " is empty");
            }
            replacements.put(findingId, statement);
            return this;
        }

        /**
         * Makes an insert that gives no ID take a flake from the SQL generator, instead of the old sequence's next
         * number. PostgreSQL only.
         *
         * @param leases the application's lease table, in which the generator reserves a worker number for good;
         *     usually {@link LeaseTable#DEFAULT}
         */
        public Builder defaultFromGenerator(LeaseTable leases) {
            generatorLeases = requireNonNull(leases, "leases");
            return this;
        }

        /** Leaves the rows of views out of the verification, for views that are too slow to read whole. */
        public Builder skipViewRows() {
            comparesViewRows = false;
            return this;
        }

        /**
         * Returns the request.
         *
         * @throws FlakeException {@code MIGRATION_INVALID_REQUEST} unless it has either tables or all tables, and a
         *     format that fits the route; {@code INVALID_LAYOUT} if the format can only be read
         */
        public MigrationRequest build() {
            if (allTables == !tables.isEmpty()) {
                throw RequestData.invalid(
                        "Name the tables to convert with tables(...) or ask for allTables(), but not both");
            }
            int bits = route == Route.UUID ? 128 : 64;
            if (format.bits() != bits) {
                throw RequestData.invalid("The route to %s needs a format of %d bits, but %s has %d"
                        .formatted(route, bits, format.name(), format.bits()));
            }
            if (!format.isTimeOrdered()) {
                throw RequestData.invalid(
                        format.name() + " does not sort by time, so its IDs could not be told from the old ones");
            }
            LayoutRules.requireIssuable(format);
            return new MigrationRequest(new RequestData(
                    route,
                    format,
                    allTables,
                    tables,
                    references,
                    dismissed,
                    accepted,
                    replacements,
                    sequences,
                    generatorLeases,
                    comparesViewRows));
        }
    }
}
