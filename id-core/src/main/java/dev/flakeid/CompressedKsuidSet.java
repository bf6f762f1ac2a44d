package dev.flakeid;

import dev.flakeid.internal.bits.UInt192Math;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collection;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * An immutable sorted set of KSUIDs in the wire format of Go's {@code ksuid.CompressedSet}.
 *
 * <p>A few bytes can stand for a vast run of IDs, so they are decoded only as they are iterated. Check {@link #size()}
 * before you collect a set that came from elsewhere.
 */
public final class CompressedKsuidSet implements Iterable<Ksuid> {
    // A record's first byte is one of these tags plus the length of the number that follows.
    private static final int WHOLE_ID = 0x00;
    private static final int SECONDS_LATER = 0x40;
    private static final int PAYLOAD_HIGHER = 0x80;
    private static final int RUN = 0xC0;

    private final byte[] bytes;
    private final long size;

    private CompressedKsuidSet(byte[] bytes) {
        this.bytes = bytes;
        long count = 0;
        for (Records records = new Records(); records.hasMore(); ) {
            records.read();
            count += records.count;
            if (count < 0) {
                throw records.malformed("it holds more than 2^63 IDs");
            }
        }
        this.size = count;
    }

    /** Returns the set of these IDs, in any order and with any repeats. */
    public static CompressedKsuidSet of(Collection<Ksuid> ids) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Ksuid previous = null;
        long run = 0;
        for (Ksuid id : new TreeSet<>(ids)) {
            if (previous != null && previous.seconds() == id.seconds() && id.equals(previous.next())) {
                run++;
            } else {
                writeRun(out, run);
                run = 0;
                writeStep(out, previous, id);
            }
            previous = id;
        }
        writeRun(out, run);
        return new CompressedKsuidSet(out.toByteArray());
    }

    /**
     * Reads the wire format.
     *
     * @throws InvalidIdException if it is malformed, with the offset of the record at fault as its position
     */
    public static CompressedKsuidSet from(byte[] bytes) {
        return new CompressedKsuidSet(bytes.clone());
    }

    /** Returns how many IDs the set holds. */
    public long size() {
        return size;
    }

    /** Returns a copy of the wire format, which is empty for the empty set. */
    public byte[] toBytes() {
        return bytes.clone();
    }

    /** Returns the IDs in ascending order. */
    @Override
    public Iterator<Ksuid> iterator() {
        return new Iterator<>() {
            private final Records records = new Records();
            private long leftInRecord;

            @Override
            public boolean hasNext() {
                return leftInRecord > 0 || records.hasMore();
            }

            @Override
            public Ksuid next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                if (leftInRecord == 0) {
                    records.read();
                    leftInRecord = records.count;
                }
                leftInRecord--;
                return records.last.plus(BigInteger.valueOf(-leftInRecord));
            }
        };
    }

    private static void writeRun(ByteArrayOutputStream out, long length) {
        if (length > 0) {
            writeNumber(out, RUN, BigInteger.valueOf(length));
        }
    }

    private static void writeStep(ByteArrayOutputStream out, @Nullable Ksuid previous, Ksuid id) {
        if (previous == null) {
            out.write(WHOLE_ID);
            out.writeBytes(id.toBytes());
        } else if (previous.seconds() != id.seconds()) {
            writeNumber(out, SECONDS_LATER, BigInteger.valueOf(id.seconds() - previous.seconds()));
            out.writeBytes(id.payload());
        } else {
            writeNumber(out, PAYLOAD_HIGHER, payloadOf(id).subtract(payloadOf(previous)));
        }
    }

    private static void writeNumber(ByteArrayOutputStream out, int tag, BigInteger number) {
        int length = (number.bitLength() + 7) / 8;
        byte[] signed = number.toByteArray();
        out.write(tag | length);
        out.write(signed, signed.length - length, length);
    }

    private static BigInteger payloadOf(Ksuid id) {
        return UInt192Math.toBigInteger(0, id.high, id.low);
    }

    /** Reads and checks one record at a time. Each stands for {@code count} consecutive IDs that end at {@code last}. */
    private final class Records {
        private int start;
        private int offset;
        private Ksuid last = Ksuid.MIN;
        private long count;

        boolean hasMore() {
            return offset < bytes.length;
        }

        void read() {
            start = offset;
            int head = bytes[offset++] & 0xFF;
            int tag = head & 0xC0;
            if (start == 0 ? head != WHOLE_ID : (tag == WHOLE_ID && head != WHOLE_ID)) {
                throw malformed("a whole ID must open the set, and has no length");
            }
            BigInteger number = new BigInteger(1, take(head & 0x3F));
            Ksuid next = switch (tag) {
                case WHOLE_ID -> Ksuid.from(take(Ksuid.BYTES));
                case SECONDS_LATER -> secondsLater(number);
                default -> payloadHigher(number);
            };
            if (start > 0 && next.compareTo(last) <= 0) {
                throw malformed("its IDs do not ascend");
            }
            if (tag == RUN && number.bitLength() >= Long.SIZE) {
                throw malformed("a run is longer than 2^63");
            }
            count = tag == RUN ? number.longValue() : 1;
            last = next;
        }

        private Ksuid secondsLater(BigInteger step) {
            BigInteger seconds = step.add(BigInteger.valueOf(last.seconds()));
            if (seconds.bitLength() > Integer.SIZE) {
                throw malformed("a time does not fit in 32 bits");
            }
            return UInt192Math.fromBytes(
                    take(Ksuid.PAYLOAD_BYTES),
                    Ksuid.PAYLOAD_BYTES,
                    (top, high, low) -> new Ksuid(seconds.longValue(), high, low));
        }

        private Ksuid payloadHigher(BigInteger step) {
            if (payloadOf(last).add(step).bitLength() > 128) {
                throw malformed("a payload does not fit in 128 bits");
            }
            return last.plus(step);
        }

        private byte[] take(int length) {
            if (length > bytes.length - offset) {
                throw malformed("it is cut short");
            }
            offset += length;
            return Arrays.copyOfRange(bytes, offset - length, offset);
        }

        InvalidIdException malformed(String problem) {
            return new InvalidIdException(
                    ErrorCode.INVALID_COMPRESSED_SET,
                    HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, 64)),
                    start,
                    problem + " (the record at byte " + start + ")");
        }
    }
}
