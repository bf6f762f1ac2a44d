package dev.flakeid.spring.internal.text;

import dev.flakeid.spring.FlakeJacksonModule;
import tools.jackson.databind.json.JsonMapper;

class Jackson3Boot4Test extends JsonContract {
    private final JsonMapper mapper =
            JsonMapper.builder().addModule(new FlakeJacksonModule()).build();

    @Override
    String write(Object value) {
        return mapper.writeValueAsString(value);
    }

    @Override
    <T> T read(String json, Class<T> type) {
        return mapper.readValue(json, type);
    }
}
