package dev.flakeid.cli.internal.options;

import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import java.util.Iterator;

/** The built-in values of {@code --type}, for help and shell completion. */
final class TypeNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
        return Formats.all().stream().map(IdFormat::name).iterator();
    }
}
