package dev.flakeid.internal.lease;

/** Makes the threads that keep leases. */
public final class DaemonThreads {
    private DaemonThreads() {}

    /** Returns an unstarted thread that inherits no thread-local value, such as the caller's transaction. */
    public static Thread create(String name, Runnable task) {
        Thread thread = new Thread(null, task, name, 0, false);
        thread.setDaemon(true);
        // Newer JDKs drop the class loader along with those values, and a driver may be visible to it alone.
        thread.setContextClassLoader(Thread.currentThread().getContextClassLoader());
        return thread;
    }
}
