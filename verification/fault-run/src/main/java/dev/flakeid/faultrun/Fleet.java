package dev.flakeid.faultrun;

import dev.flakeid.faultrun.app.AppProcess;
import dev.flakeid.faultrun.app.Holder;
import dev.flakeid.faultrun.app.Release;
import dev.flakeid.faultrun.journal.Journal.History;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** The {@link Holder} processes. One that is killed or closed is replaced at once. */
final class Fleet implements AutoCloseable {
    static final int SIZE = 8;

    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final long WATCH_MILLIS = 30;

    private static final class Member {
        final AppProcess process;
        boolean paused;
        long resumeAtNanos;

        Member(AppProcess process) {
            this.process = process;
        }
    }

    private final Path folder;
    private final Map<String, String> settings;
    private final long clockSpreadMillis;
    private final boolean unfenced;
    private final Random random = new Random();
    private final List<Member> members = new CopyOnWriteArrayList<>();

    /** Each process's clock is off by up to the spread, either way. */
    Fleet(Path folder, Map<String, String> settings, Duration clockSpread, boolean unfenced) {
        this.folder = folder;
        this.settings = settings;
        this.clockSpreadMillis = clockSpread.toMillis();
        this.unfenced = unfenced;
        // A stopped process would not notice that its input has ended.
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    }

    void start() throws IOException {
        for (int i = 0; i < SIZE; i++) {
            spawn();
        }
    }

    void killOne() throws IOException, InterruptedException {
        awaitIssuer().process.kill();
        spawn();
    }

    void closeOne() throws IOException, InterruptedException {
        AppProcess victim = awaitIssuer().process;
        victim.askToClose();
        await("a process to close", victim::hasClosed);
        spawn();
    }

    /** Stops a process in the middle of its work. It is resumed during a later wait. */
    void pauseOne(Duration length) throws InterruptedException {
        Member victim = awaitIssuer();
        victim.process.pause();
        victim.paused = true;
        victim.resumeAtNanos = System.nanoTime() + length.toNanos();
    }

    void runFor(Duration length) throws InterruptedException {
        long end = System.nanoTime() + length.toNanos();
        await("time to pass", () -> System.nanoTime() - end >= 0);
    }

    /** Waits until this many processes issue IDs at once. */
    void awaitFullService(int numbers) throws InterruptedException {
        awaitIssuers(numbers);
    }

    private List<Member> awaitIssuers(int wanted) throws InterruptedException {
        List<Member> issuing = new ArrayList<>();
        Map<Member, Integer> counts = new HashMap<>();
        await(wanted + " processes to issue IDs", () -> {
            issuing.clear();
            for (Member member : members) {
                int count = member.process.journal().count();
                Integer before = counts.put(member, count);
                if (before != null && before != count && !member.process.hasEnded() && !member.paused) {
                    issuing.add(member);
                }
            }
            return issuing.size() >= wanted;
        });
        return issuing;
    }

    List<History> histories() throws IOException {
        List<History> histories = new ArrayList<>();
        for (Member member : members) {
            histories.add(member.process.journal().read());
        }
        return histories;
    }

    @Override
    public void close() {
        members.forEach(member -> member.process.kill());
    }

    private Member awaitIssuer() throws InterruptedException {
        List<Member> issuing = awaitIssuers(1);
        return issuing.get(random.nextInt(issuing.size()));
    }

    /** Meanwhile resumes the processes whose pause is over, and fails if one has died by itself. */
    private void await(String what, BooleanSupplier condition) throws InterruptedException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - deadline > 0) {
                throw new IllegalStateException("Waited in vain for " + what + ": see the logs in " + folder);
            }
            for (Member member : members) {
                if (member.process.isRunning() && member.paused && System.nanoTime() - member.resumeAtNanos > 0) {
                    member.process.resume();
                    member.paused = false;
                }
            }
            TimeUnit.MILLISECONDS.sleep(WATCH_MILLIS);
        }
    }

    private void spawn() throws IOException {
        Map<String, String> own = new HashMap<>(settings);
        own.put(Holder.CLOCK_OFFSET, Long.toString(random.nextLong(-clockSpreadMillis, clockSpreadMillis + 1)));
        own.put(Holder.UNFENCED, Boolean.toString(unfenced));
        Path base = folder.resolve("holder-" + members.size());
        members.add(new Member(new AppProcess(Holder.class, Release.CURRENT, base, own)));
    }
}
