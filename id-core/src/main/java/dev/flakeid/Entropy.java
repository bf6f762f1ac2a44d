package dev.flakeid;

import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.ReentrantLock;
import java.util.random.RandomGenerator;

/** The random source of a {@link Flakes}. Thread-safe. */
abstract class Entropy implements RandomGenerator {
    static Entropy secure() {
        return new Buffered();
    }

    static Entropy from(RandomGenerator source) {
        return new Supplied(source);
    }

    /** Forgets bits that were drawn ahead, which every process restored from one snapshot would share. */
    void discardBuffered() {}

    /** {@link SecureRandom} takes a lock and is slow to call, so it is drawn in blocks. */
    private static final class Buffered extends Entropy {
        private static final int BLOCK_BYTES = 512;
        private static final int BLOCKS = 16;

        /** Slots are a cache line apart. */
        private static final int SPACING = 16;

        private record Pool(SecureRandom source, AtomicReferenceArray<ByteBuffer> blocks) {
            Pool() {
                this(new SecureRandom(), new AtomicReferenceArray<>(BLOCKS * SPACING));
            }
        }

        private volatile Pool pool = new Pool();

        @Override
        @SuppressWarnings("ByteBufferBackingArray") // The buffer is allocated here, on the heap.
        public long nextLong() {
            Pool current = pool;
            int slot = (int) (Thread.currentThread().getId() % BLOCKS) * SPACING;
            // A block is taken out while it is read. A thread that finds none makes another, and so never waits.
            ByteBuffer block = current.blocks().getAndSet(slot, null);
            if (block == null) {
                block = ByteBuffer.allocate(BLOCK_BYTES).position(BLOCK_BYTES);
            }
            if (!block.hasRemaining()) {
                current.source().nextBytes(block.clear().array());
            }
            long bits = block.getLong();
            current.blocks().setRelease(slot, block);
            return bits;
        }

        @Override
        void discardBuffered() {
            pool = new Pool();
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
        public long nextLong() {
            lock.lock();
            try {
                return source.nextLong();
            } finally {
                lock.unlock();
            }
        }
    }
}
