package dev.flakeid;

import dev.flakeid.internal.bits.UInt192Math;
import dev.flakeid.internal.format.TextModel;
import dev.flakeid.internal.format.TextScheme;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;

/** A format whose IDs are random text with no fields. */
final class TextOnlyFormat extends IdFormat<String> implements TextModel {
    private final TextScheme scheme;

    TextOnlyFormat(String name, TextScheme scheme) {
        super(name, String.class);
        this.scheme = scheme;
    }

    @Override
    public TextScheme scheme() {
        return scheme;
    }

    @Override
    public IdFormat<String> withScheme(TextScheme other) {
        return new TextOnlyFormat(name(), other);
    }

    @Override
    public IdFormat<String> withName(String name) {
        return new TextOnlyFormat(name, scheme);
    }

    @Override
    Object identity() {
        return scheme;
    }

    @Override
    public Optional<Layout> layout() {
        return Optional.empty();
    }

    @Override
    public int bits() {
        return 0;
    }

    @Override
    public boolean needsWorker() {
        return false;
    }

    @Override
    public String parse(CharSequence text) {
        scheme.validate(text);
        return text.toString();
    }

    @Override
    public String print(String id) {
        return parse(id);
    }

    @Override
    public int maxTextLength() {
        return scheme.length();
    }

    @Override
    public IdFormat<String> forTextColumn() {
        return this;
    }

    @Override
    public byte[] toBytes(String id) {
        return parse(id).getBytes(StandardCharsets.US_ASCII);
    }

    @Override
    public String fromBytes(byte[] bytes) {
        UInt192Math.requireLength(bytes, scheme.length());
        return parse(new String(bytes, StandardCharsets.ISO_8859_1));
    }

    @Override
    public boolean isTimeOrdered() {
        return false;
    }

    @Override
    public Map<String, Object> fields(String id) {
        scheme.validate(id);
        return Map.of();
    }
}
