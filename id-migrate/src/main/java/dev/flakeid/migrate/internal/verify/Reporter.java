package dev.flakeid.migrate.internal.verify;

import dev.flakeid.migrate.Progress;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells the listener when a step starts, and keeps telling it while the step lasts. */
public final class Reporter implements AutoCloseable {
    private static final Duration INTERVAL = Duration.ofSeconds(10);

    private final Consumer<Progress> listener;
    private final Duration interval;
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task, "flake-migration-progress");
        thread.setDaemon(true);
        return thread;
    });
    private @Nullable ScheduledFuture<?> reminder;

    public Reporter(Consumer<Progress> listener) {
        this(listener, INTERVAL);
    }

    public Reporter(Consumer<Progress> listener, Duration interval) {
        this.listener = listener;
        this.interval = interval;
    }

    public void start(Progress.Stage stage, int step, int steps, String description) {
        if (reminder != null) {
            reminder.cancel(false);
        }
        report(new Progress(stage, step, steps, description, Duration.ZERO));
        long started = System.nanoTime();
        reminder = timer.scheduleWithFixedDelay(
                () -> report(
                        new Progress(stage, step, steps, description, Duration.ofNanos(System.nanoTime() - started))),
                interval.toMillis(),
                interval.toMillis(),
                TimeUnit.MILLISECONDS);
    }

    private synchronized void report(Progress progress) {
        listener.accept(progress);
    }

    @Override
    public void close() {
        timer.shutdownNow();
    }
}
