package dev.flakeid.benchmarks;

import com.github.f4b6a3.uuid.codec.base.Base62Codec;
import dev.flakeid.Flake;
import dev.flakeid.Ksuid;
import dev.flakeid.Ulid;
import java.util.Arrays;
import java.util.Random;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Text out and in. Both sides get the same values, which vary, so that no branch is simply learnt. */
@State(Scope.Thread)
public class Codecs {
    private static final int VALUES = 1024;

    private final byte[][] bytes16 = randomBytes(16);
    private final byte[][] bytes20 = randomBytes(20);
    private final Flake[] flakes = map(bytes16, Flake::from, Flake[]::new);
    private final UUID[] uuids = map(flakes, Flake::toUuid, UUID[]::new);
    private final String[] base62 = map(uuids, Base62Codec.INSTANCE::encode, String[]::new);
    private final Ksuid[] ksuids = map(bytes20, Ksuid::from, Ksuid[]::new);
    private final com.github.f4b6a3.ksuid.Ksuid[] peerKsuids =
            map(bytes20, com.github.f4b6a3.ksuid.Ksuid::from, com.github.f4b6a3.ksuid.Ksuid[]::new);
    private final String[] ksuidTexts = map(peerKsuids, Object::toString, String[]::new);
    private final Ulid[] ulids = map(bytes16, Ulid::from, Ulid[]::new);
    private final com.github.f4b6a3.ulid.Ulid[] peerUlids =
            map(bytes16, com.github.f4b6a3.ulid.Ulid::from, com.github.f4b6a3.ulid.Ulid[]::new);
    private final String[] ulidTexts = map(peerUlids, Object::toString, String[]::new);
    private int index;

    private static byte[][] randomBytes(int length) {
        Random random = new Random(length);
        return Stream.generate(() -> {
                    byte[] bytes = new byte[length];
                    random.nextBytes(bytes);
                    return bytes;
                })
                .limit(VALUES)
                .toArray(byte[][]::new);
    }

    private static <A, B> B[] map(A[] from, Function<A, B> change, IntFunction<B[]> array) {
        return Arrays.stream(from).map(change).toArray(array);
    }

    private int next() {
        return index++ & (VALUES - 1);
    }

    @Benchmark
    public String base62Out() {
        return flakes[next()].toString();
    }

    @Benchmark
    public String base62OutPeer() {
        return Base62Codec.INSTANCE.encode(uuids[next()]);
    }

    @Benchmark
    public Object base62In() {
        return Flake.parse(base62[next()]);
    }

    @Benchmark
    public Object base62InPeer() {
        return Base62Codec.INSTANCE.decode(base62[next()]);
    }

    @Benchmark
    public String ksuidOut() {
        return ksuids[next()].toString();
    }

    @Benchmark
    public String ksuidOutPeer() {
        return peerKsuids[next()].toString();
    }

    @Benchmark
    public Object ksuidIn() {
        return Ksuid.parse(ksuidTexts[next()]);
    }

    @Benchmark
    public Object ksuidInPeer() {
        return com.github.f4b6a3.ksuid.Ksuid.from(ksuidTexts[next()]);
    }

    @Benchmark
    public String crockfordOut() {
        return ulids[next()].toString();
    }

    @Benchmark
    public String crockfordOutPeer() {
        return peerUlids[next()].toString();
    }

    @Benchmark
    public Object crockfordIn() {
        return Ulid.parse(ulidTexts[next()]);
    }

    @Benchmark
    public Object crockfordInPeer() {
        return com.github.f4b6a3.ulid.Ulid.from(ulidTexts[next()]);
    }
}
