package dev.flakeid;

import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/** A format whose IDs are random text with no fields. */
final class TextOnlyFormat extends IdFormat<String> {
    /** What such a format looks like, and how it is drawn. Implementations are values. */
    interface Scheme {
        int length();

        Scheme withLength(int length);

        void validate(CharSequence text);

        Supplier<String> newSource(Clock clock, RandomGenerator random);
    }

    private final Scheme scheme;

    TextOnlyFormat(String name, Scheme scheme) {
        super(name, String.class);
        this.scheme = scheme;
    }

    Scheme scheme() {
        return scheme;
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
        Words.requireLength(bytes, scheme.length());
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
