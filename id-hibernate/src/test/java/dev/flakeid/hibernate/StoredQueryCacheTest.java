package dev.flakeid.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ObjectInputStream;
import java.util.Base64;
import org.junit.jupiter.api.Test;

/** A query cache that is shared or kept on disk outlives the release that filled it. */
class StoredQueryCacheTest {
    private static final String WRITTEN_BY_0_1 =
            "rO0ABXNyAB1kZXYuZmxha2VpZC5oaWJlcm5hdGUuQm91bmRJZAAAAAAAAAABAgABTAAFdmFsdWV0ABZMamF2YS9pby"
                    + "9TZXJpYWxpemFibGU7eHB0ABI5bjJjaXV6MXdkZXNGbnJHSlU=";

    @Test
    void aSerialisedColumnValueOpens() throws Exception {
        byte[] stored = Base64.getDecoder().decode(WRITTEN_BY_0_1);
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(stored))) {
            assertThat(in.readObject()).isEqualTo(new BoundId("9n2ciuz1wdesFnrGJU"));
        }
    }
}
