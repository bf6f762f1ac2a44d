package dev.flakeid.quarkus;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.flakeid.Flake;

public record CartId(@JsonValue Flake value) {
    public static CartId valueOf(String text) {
        return new CartId(Flake.parse(text));
    }
}
