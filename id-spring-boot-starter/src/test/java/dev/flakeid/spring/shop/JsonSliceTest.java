package dev.flakeid.spring.shop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Flake;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.autoconfigure.json.JsonTest;
import org.springframework.boot.test.json.JacksonTester;

@JsonTest
class JsonSliceTest {
    @Autowired
    JacksonTester<List<Object>> json;

    @Test
    void aSliceWithoutJpaKnowsTheEntitiesTypedIds() throws IOException {
        assertThat(json.write(List.of(new CouponId(7), Flake.of(42))).getJson()).isEqualTo("[\"7\",\"42\"]");
    }
}
