package dev.flakeid.recipes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.Flake;
import dev.flakeid.IdValue;
import dev.flakeid.InvalidIdException;
import dev.flakeid.testing.IntegrationTable;
import dev.flakeid.testing.KeyKind;
import dev.flakeid.testing.ManualPage;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mapstruct.Mapper;
import org.mapstruct.MapperConfig;
import org.mapstruct.ReportingPolicy;
import org.mapstruct.factory.Mappers;

class MapStructTest {
    private static final Flake ID = Flake.of(1_790_000_000_000L, 0x1234_5678_9ABC_0001L);
    private static final KeysMapper MAPPER = Mappers.getMapper(KeysMapper.class);

    record PostId(Flake value) {}

    record Keys(Flake valueType, Long number, String text, UUID uuid, PostId typed) {}

    record Texts(String valueType, String number, String text, String uuid, String typed) {}

    static final class IdTexts {
        static String text(IdValue id) {
            return id == null ? null : id.toString();
        }

        static Flake flake(String text) {
            return text == null ? null : Flake.parse(text);
        }

        static String text(PostId id) {
            return id == null ? null : id.value().toString();
        }

        static PostId postId(String text) {
            return text == null ? null : new PostId(Flake.parse(text));
        }
    }

    @MapperConfig(uses = IdTexts.class, unmappedTargetPolicy = ReportingPolicy.ERROR)
    interface WithIds {}

    @Mapper(config = WithIds.class)
    interface KeysMapper {
        Texts texts(Keys keys);

        Keys keys(Texts texts);

        Keys copy(Keys keys);
    }

    @ParameterizedTest
    @EnumSource
    void aKeyBecomesItsTextAndComesBack(KeyKind kind) throws Throwable {
        String text = ID.toString();
        UUID uuid = ID.toUuid();
        Keys keys = switch (kind) {
            case VALUE_TYPE -> new Keys(ID, null, null, null, null);
            case LONG -> new Keys(null, 2_003_000_000_000_000_001L, null, null, null);
            case STRING -> new Keys(null, null, text, null, null);
            case UUID -> new Keys(null, null, null, uuid, null);
            case TYPED_ID -> new Keys(null, null, null, null, new PostId(ID));
        };
        Texts texts = switch (kind) {
            case VALUE_TYPE -> new Texts(text, null, null, null, null);
            case LONG -> new Texts(null, "2003000000000000001", null, null, null);
            case STRING -> new Texts(null, null, text, null, null);
            case UUID -> new Texts(null, null, null, uuid.toString(), null);
            case TYPED_ID -> new Texts(null, null, null, null, text);
        };

        IntegrationTable.check("MapStruct", kind, () -> {
            assertThat(MAPPER.texts(keys)).isEqualTo(texts);
            assertThat(List.of(MAPPER.keys(texts), MAPPER.copy(keys))).containsOnly(keys);
        });
    }

    @Test
    void malformedTextIsRefused() {
        assertThatThrownBy(() -> MAPPER.keys(new Texts("no-id", null, null, null, null)))
                .isInstanceOf(InvalidIdException.class);
    }

    @Test
    void theGuideShowsTestedCode() {
        assertThat(ManualPage.of("docs/guides/mapstruct-jooq.md").javaMissingFrom(MapStructTest.class, JooqTest.class))
                .isEmpty();
    }
}
