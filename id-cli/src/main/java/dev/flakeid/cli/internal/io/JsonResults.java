package dev.flakeid.cli.internal.io;

/** Streams objects as one array with an element on each line, or writes a lone object. */
public final class JsonResults {
    private final Output out;
    private final boolean array;
    private boolean opened;

    public JsonResults(Output out, boolean array) {
        this.out = out;
        this.array = array;
    }

    public void add(Json object) {
        if (array) {
            out.print(opened ? ",\n" : "[\n");
        }
        opened = true;
        out.print(object.toString());
    }

    /** Not called after a failure, so that half a result is never taken for a whole one. */
    public void finish() {
        if (array) {
            out.print(opened ? "\n]" : "[]");
        }
        out.line("");
    }
}
