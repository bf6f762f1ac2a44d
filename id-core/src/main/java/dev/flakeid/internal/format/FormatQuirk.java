package dev.flakeid.internal.format;

/** What a built-in format does that its fields do not say. */
public enum FormatQuirk {
    /** A specification or the value type fixes the fields, epoch and unit. */
    FIXED_LAYOUT,
    /** A tick's sequence starts at random, so that {@code id % n} is even at low traffic. */
    SPREAD_SEQUENCE,
    /** The epoch is rounded down to the unit, as in Sonyflake. */
    EPOCH_ROUNDED_TO_UNIT,
    /** Fixed bits are written, but not required of what is read: TypeID takes any UUID. */
    READS_ANY_BITS,
    /** SCRU128: the counter's upper half is redrawn once a second, and the clock may step back by 10 seconds. */
    SCRU128_RULES,
    /** There is no worker 0. */
    WORKERS_FROM_ONE,
    /** An IP address gives its low 16 bits, as in Sonyflake. */
    FOLDS_IP_ADDRESS,
    /** A name gives its Erlang hash, as in Pleroma. */
    ERLANG_NAME_HASH,
    /** The specification needs no coordination: the worker is random, whatever {@code flake.worker-id} says. */
    OWN_WORKER,
    /** A random worker has the multicast bit, so that it is never some machine's MAC address. */
    MULTICAST_NODE,
    /** {@code XID_MACHINE_ID} and the process ID make the worker where that variable is set. */
    XID_MACHINE
}
