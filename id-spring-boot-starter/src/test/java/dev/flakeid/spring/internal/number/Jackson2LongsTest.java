package dev.flakeid.spring.internal.number;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.flakeid.spring.FlakeJackson2Module;
import java.io.IOException;
import org.springframework.context.ApplicationContext;

class Jackson2LongsTest extends LongIdsContract {
    @Override
    Json mapper(ApplicationContext context) {
        JsonMapper mapper = JsonMapper.builder()
                .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
                .addModule(context.getBean(FlakeJackson2Module.class))
                .build();
        return new Json() {
            @Override
            public String write(Object value) throws IOException {
                return mapper.writeValueAsString(value);
            }

            @Override
            public String writeQuotingNumbers(Object value) throws IOException {
                return mapper.writer()
                        .with(JsonWriteFeature.WRITE_NUMBERS_AS_STRINGS)
                        .writeValueAsString(value);
            }

            @Override
            public String toTree(Object value) {
                return mapper.valueToTree(value).toString();
            }

            @Override
            public <T> T read(String json, Class<T> type) throws IOException {
                return mapper.readValue(json, type);
            }
        };
    }
}
