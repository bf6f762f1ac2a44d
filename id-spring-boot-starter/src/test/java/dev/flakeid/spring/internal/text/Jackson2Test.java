package dev.flakeid.spring.internal.text;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.flakeid.spring.FlakeJackson2Module;
import java.io.IOException;

class Jackson2Test extends JsonContract {
    private final ObjectMapper mapper = new ObjectMapper().registerModule(new FlakeJackson2Module());

    @Override
    String write(Object value) throws IOException {
        return mapper.writeValueAsString(value);
    }

    @Override
    <T> T read(String json, Class<T> type) throws IOException {
        return mapper.readValue(json, type);
    }
}
