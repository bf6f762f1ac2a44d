package dev.flakeid.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;

/** What a target is given: two bytes that choose among formats and encodings, and the data to parse. */
public final class Input {
    /** One byte for the target, and the two choices. */
    static final int HEADER = 3;

    private final int first;
    private final int second;
    private final byte[] data;

    private Input(int first, int second, byte[] data) {
        this.first = first;
        this.second = second;
        this.data = data;
    }

    public static Input of(int first, int second, byte[] data) {
        return new Input(first, second, data.clone());
    }

    public static Input of(int first, int second, String text) {
        return new Input(first, second, text.getBytes(UTF_8));
    }

    static Input decode(byte[] whole) {
        return new Input(whole[1] & 0xFF, whole[2] & 0xFF, Arrays.copyOfRange(whole, HEADER, whole.length));
    }

    byte[] encode(Target target) {
        byte[] whole = new byte[HEADER + data.length];
        whole[0] = (byte) List.of(Target.values()).indexOf(target);
        whole[1] = (byte) first;
        whole[2] = (byte) second;
        System.arraycopy(data, 0, whole, HEADER, data.length);
        return whole;
    }

    public <T> T first(List<T> choices) {
        return choices.get(first % choices.size());
    }

    public <T> T second(List<T> choices) {
        return choices.get(second % choices.size());
    }

    public byte[] bytes() {
        return data.clone();
    }

    public String text() {
        return new String(data, UTF_8);
    }
}
