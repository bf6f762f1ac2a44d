package dev.flakeid.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.contract.internal.AtOnce;
import dev.flakeid.spi.Claim;
import dev.flakeid.spi.Grant;
import dev.flakeid.spi.LeaseStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.BeforeTestExecutionCallback;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * The rules of {@link LeaseStore}, as JUnit Jupiter tests. To check a store, extend this class among its tests:
 *
 * <pre>{@code
 * class MyStoreTest extends LeaseStoreContract {
 *     private final LeaseStore store = new MyStore("leases");
 *
 *     protected LeaseStore store() {
 *         return store;
 *     }
 *
 *     protected LeaseStore openEmptyStore() {
 *         return new MyStore("leases-" + UUID.randomUUID());
 *     }
 * }
 * }</pre>
 *
 * <p>Each test has a layout and a format of its own, so all can share one store, and nothing needs to be emptied between
 * them. They get those from their own instance of the class, so keep JUnit's lifecycle of one instance for each test.
 *
 * <p>The store's clock must be within a few seconds of this machine's. One test calls the store from 1,024 threads at
 * once, so allow for that in its timeouts. Later releases may add tests of the rules that {@link LeaseStore} states.
 *
 * @since 0.2
 */
@TestInstance(TestInstance.Lifecycle.PER_METHOD)
public abstract class LeaseStoreContract {
    private static final Duration LONG_TTL = Duration.ofMinutes(10);
    private static final Duration SHORT_TTL = Duration.ofMillis(100);
    private static final Duration SKEW = Duration.ofMinutes(10);
    private static final long MINUTE = 60_000;

    private final String format = "f" + UUID.randomUUID();
    private final String layout = "time:41,worker:10,sequence:12@" + format;
    private final long past = System.currentTimeMillis() - MINUTE;
    private final long future = past + 6 * MINUTE;

    /** Unlike a {@code BeforeEach} method, this runs after those of the subclass, which may open the store. */
    @RegisterExtension
    private final BeforeTestExecutionCallback registration = context -> store().register(format, layout);

    /** Creates the instance for one test. */
    protected LeaseStoreContract() {}

    /**
     * Returns the store under test. A test calls this many times and from many threads, after every {@code BeforeEach}
     * method has run. Closing the store is left to the subclass.
     *
     * @return the same store throughout a test
     */
    protected abstract LeaseStore store();

    /**
     * Opens a second store, which the test closes.
     *
     * @return a store in which nothing has been registered or leased
     */
    protected abstract LeaseStore openEmptyStore();

    /**
     * Returns the highest bound that a number which was never used may inherit. Only a store that makes up for lost
     * writes, by raising what every number inherits, overrides this. Set such a store up so that the raised bound lies
     * more than an hour in the past.
     *
     * @return Unix milliseconds; 0 unless overridden
     */
    protected long unusedBoundLimit() {
        return 0;
    }

    @Test
    void existsOnlyOnceSomethingIsLeased() {
        try (LeaseStore empty = openEmptyStore()) {
            assertThat(empty.exists()).isFalse();
            assertThat(empty.exists()).as("asking creates nothing").isFalse();
            empty.register(format, layout);
            assertThat(empty.claim(request("a", 0, 3, future, LONG_TTL))).isPresent();
            assertThat(empty.exists()).isTrue();
        }
    }

    @Test
    void aFormatKeepsItsLayout() {
        store().register(format, layout);
        store().register(format + "-twin", layout);
        assertFails(ErrorCode.LAYOUT_CHANGED, () -> store().register(format, layout + "0"));
        store().register(format, layout);
    }

    @Test
    void oneOfRivalLayoutsIsRecorded() throws Exception {
        List<Boolean> recorded = AtOnce.call(8, i -> {
            try {
                store().register(format + "-new", layout + i);
                return true;
            } catch (FlakeException e) {
                assertThat(e.code()).isEqualTo(ErrorCode.LAYOUT_CHANGED);
                return false;
            }
        });
        assertThat(recorded).containsOnlyOnce(true);
    }

    @Test
    void layoutsOfTheGreatestLengthHaveNumbersOfTheirOwn() {
        for (String last : List.of("a", "b")) {
            String longest = layout + "x".repeat(1023 - layout.length()) + last;
            store().register(format + last, longest);
            assertThat(store().claim(new Claim(longest, 7, 7, last.repeat(64), future, LONG_TTL, SKEW)))
                    .hasValueSatisfying(grant -> assertUnused(grant, 7));
        }
    }

    @Test
    void unusedNumbersGoFromTheTopUntilNoneIsLeft() {
        assertUnused(take("a", 4, 6, future), 6);
        assertUnused(take("b", 4, 6, future), 5);
        assertUnused(take("c", 4, 6, future), 4);
        assertThat(claim("d", 4, 6, future)).isEmpty();
    }

    @Test
    void gapsBetweenHeldNumbersAreFound() {
        take("a", 3, 3, future);
        take("b", 1, 1, future);
        assertUnused(take("c", 0, 3, future), 2);
        assertUnused(take("d", 0, 3, future), 0);
    }

    @Test
    void aRangeMayBeTooLargeToList() {
        long last = (1L << 53) - 1;
        long first = take("a", 0, last, future).worker();
        Grant second = take("b", 0, last, future);
        assertThat(List.of(first, second.worker())).doesNotHaveDuplicates().allMatch(worker -> worker > last / 2);
        assertThat(take("b", 0, last, future)).isEqualTo(second);
        store().release(layout, first, "a", past);
        assertThat(take("c", first, first, future)).isEqualTo(new Grant(first, past));
    }

    @Test
    void aHeldNumberIsRefusedToEveryOtherToken() {
        take("owner", 1, 1, past);
        for (String other : List.of("other", "OWNER", "owner ", "o'\\\"%")) {
            assertThat(claim(other, 1, 1, future)).as(other).isEmpty();
        }
    }

    @Test
    void aBoundTooFarAheadChangesNothing() {
        long tooFar = past + LONG_TTL.plus(SKEW).toMillis() + 2 * MINUTE;
        assertFails(ErrorCode.CLOCK_SKEW, () -> claim("fast", 1, 1, tooFar));
        assertUnused(take("a", 1, 1, future), 1);
        assertFails(ErrorCode.CLOCK_SKEW, () -> claim("a", 1, 1, tooFar));
        assertFails(ErrorCode.CLOCK_SKEW, () -> claim("fast", 1, 1, tooFar));
        assertThat(boundAfterRelease("a", 1, Long.MAX_VALUE)).isEqualTo(future);
    }

    @Test
    void aBoundMayUseBothTheTtlAndTheSkew() {
        assertThat(claim("a", 1, 1, past + LONG_TTL.plus(SKEW).toMillis())).isPresent();
    }

    @Test
    void aRepeatedRequestGetsTheSameGrant() {
        take("a", 0, 9, future);
        Grant first = take("b", 0, 9, future);
        store().release(layout, 9, "a", 0);
        assertThat(take("b", 0, 9, future)).isEqualTo(first);
    }

    @Test
    void anOwnersNumberOutsideTheRangeDoesNotCount() {
        take("a", 9, 9, future);
        assertUnused(take("a", 0, 3, future), 3);
    }

    @Test
    void aRenewalRaisesTheBoundAndKeepsTheInheritedOne() {
        leaveReleased(1, past);
        take("a", 1, 1, future);
        assertThat(take("a", 1, 1, future + 7)).isEqualTo(new Grant(1, past));
        assertThat(boundAfterRelease("a", 1, Long.MAX_VALUE)).isEqualTo(future + 7);
    }

    @Test
    void aRenewalExtendsTheExpiry() throws Exception {
        takeBriefly("a", 1, past);
        take("a", 1, 1, past);
        outlastShortTtl();
        assertThat(claim("b", 1, 1, future)).isEmpty();
    }

    @Test
    void aLateRenewalLowersNeitherBoundNorExpiry() throws Exception {
        take("a", 1, 1, future);
        takeBriefly("a", 1, past);
        outlastShortTtl();
        assertThat(claim("b", 1, 1, future)).isEmpty();
        assertThat(boundAfterRelease("a", 1, Long.MAX_VALUE)).isEqualTo(future);
    }

    @Test
    void anExpiredOwnerKeepsANumberThatNobodyTook() throws Exception {
        Grant first = takeBriefly("a", 1, future);
        outlastShortTtl();
        assertThat(take("a", 0, 9, future + 1)).isEqualTo(first);
        assertThat(claim("b", 1, 1, future)).isEmpty();
    }

    @Test
    void aSuccessorInheritsTheBoundAndShutsOutTheExpiredOwner() throws Exception {
        takeBriefly("a", 1, future);
        outlastShortTtl();
        assertThat(take("b", 1, 1, future + 5)).isEqualTo(new Grant(1, future));
        assertThat(claim("a", 1, 1, future + 9)).isEmpty();
        store().release(layout, 1, "a", 0);
        assertThat(claim("c", 1, 1, future + 9)).isEmpty();
        assertThat(boundAfterRelease("b", 1, Long.MAX_VALUE)).isEqualTo(future + 5);
    }

    @Test
    void aSuccessorWithASlowClockDoesNotLowerTheBound() throws Exception {
        leaveReleased(1, future);
        assertThat(takeBriefly("slow", 1, past)).isEqualTo(new Grant(1, future));
        outlastShortTtl();
        assertThat(take("b", 1, 1, past)).isEqualTo(new Grant(1, future));
    }

    @Test
    void anOwnerThatReturnsStartsAboveThoseInBetween() throws Exception {
        takeBriefly("a", 1, past);
        outlastShortTtl();
        takeBriefly("b", 1, future);
        outlastShortTtl();
        assertThat(take("a", 1, 1, future + 1)).isEqualTo(new Grant(1, future));
    }

    @Test
    void aPassedBoundIsPreferredAndThenAHighNumber() throws Exception {
        leaveReleased(4, future);
        takeBriefly("crashed", 3, past + 3);
        leaveReleased(1, past + 1);
        leaveReleased(0, future);
        outlastShortTtl();
        assertThat(take("a", 0, 4, future)).isEqualTo(new Grant(3, past + 3));
        assertUnused(take("b", 0, 4, future), 2);
        assertThat(take("c", 0, 4, future)).isEqualTo(new Grant(1, past + 1));
        assertThat(take("d", 0, 4, future)).isEqualTo(new Grant(4, future));
        assertThat(take("e", 0, 4, future)).isEqualTo(new Grant(0, future));
    }

    @Test
    void aReleaseLowersTheBoundToTheLastTimeUsed() {
        take("a", 1, 1, future);
        assertThat(boundAfterRelease("a", 1, past + 1)).isEqualTo(past + 1);
    }

    @Test
    void aReleaseStopsAtTheInheritedBound() {
        leaveReleased(1, past);
        take("a", 1, 1, future);
        assertThat(boundAfterRelease("a", 1, 0)).isEqualTo(past);
    }

    @Test
    void aRepeatedReleaseChangesNothing() {
        take("a", 1, 1, future);
        store().release(layout, 1, "a", past + 9);
        assertThat(boundAfterRelease("a", 1, past)).isEqualTo(past + 9);
    }

    @Test
    void aReleaseOfAnUnusedNumberChangesNothing() {
        store().release(layout, 1, "a", future);
        assertUnused(take("b", 1, 1, future), 1);
    }

    @Test
    void anExpiredOwnerMayStillRelease() throws Exception {
        takeBriefly("a", 1, future);
        outlastShortTtl();
        assertThat(boundAfterRelease("a", 1, past)).isEqualTo(past);
    }

    @Test
    void aReleasedNumberIsHeldOnlyForItsNextOwnersTtl() throws Exception {
        leaveReleased(1, past);
        takeBriefly("a", 1, past);
        outlastShortTtl();
        assertThat(claim("b", 1, 1, future)).isPresent();
    }

    @Test
    void aClaimThatArrivesAfterItsReleaseKeepsWhatWasUsed() {
        take("a", 1, 1, future);
        store().release(layout, 1, "a", past + 5);
        assertThat(take("a", 1, 1, future)).isEqualTo(new Grant(1, past + 5));
        assertThat(boundAfterRelease("a", 1, 0)).isEqualTo(past + 5);
    }

    @Test
    void oneOfManyRivalsTakesAnExpiredNumber() throws Exception {
        takeBriefly("crashed", 1, past);
        outlastShortTtl();
        assertThat(AtOnce.call(32, i -> claim("rival-" + i, 1, 1, future)))
                .filteredOn(Optional::isPresent)
                .containsExactly(Optional.of(new Grant(1, past)));
    }

    @Test
    void racingRenewalsKeepTheHighestBound() throws Exception {
        leaveReleased(1, past);
        assertThat(AtOnce.call(16, i -> take("a", 1, 1, future + i))).containsOnly(new Grant(1, past));
        assertThat(boundAfterRelease("a", 1, Long.MAX_VALUE)).isEqualTo(future + 15);
    }

    @Test
    void spansOfHoldersThatComeAndGoNeverOverlap() throws Exception {
        record Span(long after, long until) {}
        AtomicLong time = new AtomicLong(past);
        List<Span> spans = new ArrayList<>();
        AtOnce.call(4, holder -> {
                    List<Span> used = new ArrayList<>();
                    for (int round = 0; used.size() < 10; round++) {
                        String owner = holder + "-" + round;
                        claim(owner, 1, 1, future).ifPresent(grant -> {
                            Span span = new Span(grant.inheritedMillis(), time.incrementAndGet());
                            used.add(span);
                            store().release(layout, 1, owner, span.until());
                        });
                    }
                    return used;
                })
                .forEach(spans::addAll);
        spans.sort(Comparator.comparingLong(Span::until));
        for (int i = 1; i < spans.size(); i++) {
            assertThat(spans.get(i).after()).isEqualTo(spans.get(i - 1).until());
        }
    }

    @Test
    void all1024HoldersThatAcquireAtOnceGetDistinctNumbers() throws Exception {
        assertThat(AtOnce.call(1024, i -> take("holder-" + i, 0, 1023, future).worker()))
                .doesNotHaveDuplicates()
                .allMatch(worker -> worker >= 0 && worker <= 1023);
        assertThat(claim("one-more", 0, 1023, future)).isEmpty();
    }

    private Claim request(String owner, long first, long last, long bound, Duration ttl) {
        return new Claim(layout, first, last, owner, bound, ttl, SKEW);
    }

    private Optional<Grant> claim(String owner, long first, long last, long bound) {
        return store().claim(request(owner, first, last, bound, LONG_TTL));
    }

    private Grant take(String owner, long first, long last, long bound) {
        return claim(owner, first, last, bound).orElseThrow();
    }

    private Grant takeBriefly(String owner, long worker, long bound) {
        return store().claim(request(owner, worker, worker, bound, SHORT_TTL)).orElseThrow();
    }

    private void leaveReleased(long worker, long bound) {
        take("earlier-" + worker, worker, worker, bound);
        store().release(layout, worker, "earlier-" + worker, bound);
    }

    /** A bound shows only as what the next owner inherits. */
    private long boundAfterRelease(String owner, long worker, long lastUsed) {
        store().release(layout, worker, owner, lastUsed);
        return take("next", worker, worker, future).inheritedMillis();
    }

    private void assertUnused(Grant grant, long worker) {
        assertThat(grant.worker()).isEqualTo(worker);
        assertThat(grant.inheritedMillis()).isBetween(0L, unusedBoundLimit());
    }

    private static void assertFails(ErrorCode code, Runnable call) {
        assertThatExceptionOfType(FlakeException.class)
                .isThrownBy(call::run)
                .extracting(FlakeException::code)
                .isEqualTo(code);
    }

    /** Expiry goes by the server's clock, which a test cannot move. */
    private static void outlastShortTtl() throws InterruptedException {
        Thread.sleep(SHORT_TTL.toMillis() + 20);
    }
}
