package dev.flakeid.integrations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.Flake;
import dev.flakeid.IdValue;
import dev.flakeid.integrations.Samples.PostId;
import dev.flakeid.testing.IntegrationTable;
import dev.flakeid.testing.KeyKind;
import jakarta.xml.bind.JAXB;
import jakarta.xml.bind.annotation.XmlAttribute;
import jakarta.xml.bind.annotation.adapters.XmlAdapter;
import jakarta.xml.bind.annotation.adapters.XmlJavaTypeAdapter;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class JaxbTest {
    public static class FlakeXml extends XmlAdapter<String, Flake> {
        @Override
        public Flake unmarshal(String text) {
            return Flake.parse(text);
        }

        @Override
        public String marshal(Flake id) {
            return id == null ? null : id.toString();
        }
    }

    public static class PostIdXml extends XmlAdapter<String, PostId> {
        @Override
        public PostId unmarshal(String text) {
            return new PostId(Flake.parse(text));
        }

        @Override
        public String marshal(PostId id) {
            return id == null ? null : id.value().toString();
        }
    }

    public static class Adapted {
        @XmlJavaTypeAdapter(FlakeXml.class)
        public Flake value;

        public Long number;
        public String text;
        public UUID uuid;

        @XmlJavaTypeAdapter(PostIdXml.class)
        public PostId typed;
    }

    public static class Plain {
        @XmlAttribute
        public Flake parent = Samples.FLAKE;

        public Flake id = Samples.FLAKE;
    }

    private static String xml(Object value) {
        StringWriter xml = new StringWriter();
        JAXB.marshal(value, xml);
        return xml.toString();
    }

    @Test
    void everyValueTypeIsWrittenAsItsTextAndIsNotReadWithoutAnAdapter() {
        for (IdValue id : Samples.values()) {
            String pair = id.getClass().getSimpleName() + " through JAXB";
            String xml = xml(id);
            assertThat(xml).as(pair).contains(">" + id + "</");
            assertThatThrownBy(() -> JAXB.unmarshal(new StringReader(xml), id.getClass()), pair)
                    .hasStackTraceContaining("<init>()");
        }
    }

    @Test
    void anElementAndAnAttributeHoldTheText() {
        String xml = xml(new Plain());
        assertThat(xml).contains("parent=\"9n2ciuz1wdesFnrGJU\"", "<id>9n2ciuz1wdesFnrGJU</id>");
        assertThatThrownBy(() -> JAXB.unmarshal(new StringReader(xml), Plain.class))
                .hasStackTraceContaining("dev.flakeid.Flake.<init>()");
    }

    @Test
    void aRecordWithoutAnAdapterIsAnEmptyElement() {
        assertThat(xml(new PostId(Samples.FLAKE))).contains("<postId/>");
    }

    @ParameterizedTest
    @EnumSource
    void theTableIsTrue(KeyKind kind) throws Throwable {
        IntegrationTable.check("JAXB", kind, () -> {
            Adapted sent = new Adapted();
            Object id = Samples.of(kind);
            var field = Adapted.class.getField(
                    switch (kind) {
                        case VALUE_TYPE -> "value";
                        case LONG -> "number";
                        case STRING -> "text";
                        case UUID -> "uuid";
                        case TYPED_ID -> "typed";
                    });
            field.set(sent, id);
            assertThat(field.get(JAXB.unmarshal(new StringReader(xml(sent)), Adapted.class)))
                    .isEqualTo(id);
        });
    }
}
