package dev.flakeid.internal.format;

import dev.flakeid.IdFormat;

/** The inner side of a format that is only text. */
public interface TextModel {
    TextScheme scheme();

    IdFormat<String> withScheme(TextScheme other);
}
