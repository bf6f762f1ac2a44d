package dev.flakeid.cli.internal.io;

/** What a command returns to the shell. */
public final class ExitCode {
    public static final int SUCCESS = 0;

    /** Wrong usage, or a command that could not do its work. */
    public static final int FAILURE = 1;

    /** The command did its work, and found an invalid ID or a problem in a plan or a verification. */
    public static final int PROBLEM_FOUND = 2;

    private ExitCode() {}
}
