package dev.flakeid.spring.internal.number;

import dev.flakeid.spring.FlakeJacksonModule;
import org.springframework.context.ApplicationContext;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.json.JsonMapper;

class JacksonLongsBoot4Test extends LongIdsContract {
    @Override
    Json mapper(ApplicationContext context) {
        JsonMapper mapper = JsonMapper.builder()
                .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
                .addModule(context.getBean(FlakeJacksonModule.class))
                .build();
        return new Json() {
            @Override
            public String write(Object value) {
                return mapper.writeValueAsString(value);
            }

            @Override
            public String writeQuotingNumbers(Object value) {
                return mapper.writer()
                        .with(JsonWriteFeature.WRITE_NUMBERS_AS_STRINGS)
                        .writeValueAsString(value);
            }

            @Override
            public String toTree(Object value) {
                return mapper.valueToTree(value).toString();
            }

            @Override
            public <T> T read(String json, Class<T> type) {
                return mapper.readValue(json, type);
            }
        };
    }
}
