package dev.flakeid.hibernate.internal.compat;

import dev.flakeid.hibernate.internal.type.CarrierSource;
import dev.flakeid.hibernate.internal.type.CarrierType;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collection;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Says whether a persistence unit binds its 128-bit compat IDs through the carrier. One answer serves them all, because
 * a parameter does not always know its column, and the carrier also suits a column that is a {@code uuid} already. For
 * the same reason it does no harm to learn late that a migration has finished.
 */
public final class CarrierSwitch implements CarrierSource {
    private final Queue<PendingColumns> unread = new ConcurrentLinkedQueue<>();
    private final Queue<CatalogColumn> unfinished = new ConcurrentLinkedQueue<>();
    private final AtomicLong readAt = new AtomicLong(System.nanoTime());
    private volatile @Nullable CarrierType carrier;

    /** Has these columns read before the first ID is bound, in case start-up does not get to. */
    void await(PendingColumns columns) {
        unread.add(columns);
    }

    /** Keeps the carrier in use until the migrations of these columns have finished. */
    void turnOn(CarrierType type, Collection<CatalogColumn> columns) {
        carrier = type;
        unfinished.addAll(columns);
    }

    @Override
    public @Nullable CarrierType lastKnown() {
        return unfinished.isEmpty() ? null : carrier;
    }

    /** Asks once a second while a migration is pending. */
    @Override
    public @Nullable CarrierType current(Statement statement) throws SQLException {
        for (PendingColumns columns = unread.peek(); columns != null; columns = unread.peek()) {
            columns.readOnce(statement.getConnection());
            unread.remove(columns);
        }
        if (!unfinished.isEmpty() && claimReread()) {
            forgetFinished(statement.getConnection());
        }
        return lastKnown();
    }

    private boolean claimReread() {
        long last = readAt.get();
        long now = System.nanoTime();
        return now - last > CompatKey.REREAD_NANOS && readAt.compareAndSet(last, now);
    }

    private void forgetFinished(Connection connection) throws SQLException {
        for (CatalogColumn column = unfinished.peek(); column != null; column = unfinished.peek()) {
            if (column.readPending(connection).isPresent()) {
                return;
            }
            unfinished.remove(column);
        }
    }
}
