package dev.flakeid.internal.sequence;

import dev.flakeid.Flakes;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.security.DrbgParameters;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.ReentrantLock;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** The random source of a {@link Flakes}. Thread-safe. */
public abstract class Entropy implements RandomGenerator {
    public static Entropy secure() {
        return new Buffered();
    }

    public static Entropy from(RandomGenerator source) {
        return new Supplied(source);
    }

    /** Random bits where the mask, which is not zero, has ones. */
    public abstract long bits(long mask);

    @Override
    public final long nextLong() {
        return bits(-1L);
    }

    /** Forgets bits that were drawn ahead, which every process restored from one snapshot would share. */
    public void discardBuffered() {}

    /** {@link SecureRandom} takes a lock and is slow to call, so it is drawn in blocks. */
    private static final class Buffered extends Entropy {
        private static final int BLOCK_BYTES = 2048;
        private static final int BLOCKS = 16;

        /** Slots are a cache line apart. */
        private static final int SPACING = 16;

        private static final VarHandle EIGHT_BYTES =
                MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

        private static final class Block {
            final byte[] bytes = new byte[BLOCK_BYTES];
            int used = BLOCK_BYTES;
        }

        private record Pool(SecureRandom source, AtomicReferenceArray<Block> blocks) {}

        private volatile @Nullable Pool pool;

        /** Made when first needed, so that a process restored from a snapshot seeds its own. */
        private Pool newPool() {
            Pool created = new Pool(newSource(), new AtomicReferenceArray<>(BLOCKS * SPACING));
            pool = created;
            return created;
        }

        /** The JDK's DRBG is several times as fast as the platform's default, which also seeds it. */
        private static SecureRandom newSource() {
            SecureRandom platform = new SecureRandom();
            byte[] seed = new byte[32];
            platform.nextBytes(seed);
            try {
                return SecureRandom.getInstance(
                        "DRBG", DrbgParameters.instantiation(256, DrbgParameters.Capability.NONE, seed));
            } catch (NoSuchAlgorithmException notOfferedByThisJvm) {
                return platform;
            }
        }

        @Override
        public long bits(long mask) {
            Pool current = pool;
            if (current == null) {
                current = newPool();
            }
            int slot = ((int) Thread.currentThread().getId() & (BLOCKS - 1)) * SPACING;
            // A block is taken out while it is read. A thread that finds none makes another, and so never waits.
            Block block = current.blocks().getAndSet(slot, null);
            if (block == null) {
                block = new Block();
            }
            if (block.used > BLOCK_BYTES - Long.BYTES) {
                current.source().nextBytes(block.bytes);
                block.used = 0;
            }
            // Only the bytes that the mask spans are used up.
            int below = Long.numberOfTrailingZeros(mask);
            long bits = (long) EIGHT_BYTES.get(block.bytes, block.used) << below & mask;
            block.used += (Long.SIZE - Long.numberOfLeadingZeros(mask) - below + 7) >> 3;
            current.blocks().setRelease(slot, block);
            return bits;
        }

        @Override
        public void discardBuffered() {
            pool = null;
        }
    }

    /** The application's source, which need not be thread-safe. */
    private static final class Supplied extends Entropy {
        private final RandomGenerator source;
        private final ReentrantLock lock = new ReentrantLock();

        Supplied(RandomGenerator source) {
            this.source = source;
        }

        @Override
        public long bits(long mask) {
            lock.lock();
            try {
                return source.nextLong() & mask;
            } finally {
                lock.unlock();
            }
        }
    }
}
