package dev.flakeid.faultrun;

import java.io.Closeable;
import java.util.List;
import java.util.Map;

/** The servers of one kind of lease store, and what can go wrong with them. */
interface Store extends Closeable {
    interface Step {
        void run() throws Exception;
    }

    /** A fault, in two steps. The holders go through faults of their own in between, so there are writes to lose. */
    record Fault(String name, Step prepare, Step strike) {}

    /** What a holder needs to reach the store. */
    Map<String, String> settings();

    List<Fault> faults();
}
