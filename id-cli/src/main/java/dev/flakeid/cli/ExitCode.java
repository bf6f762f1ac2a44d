package dev.flakeid.cli;

/** What a command returns to the shell. */
final class ExitCode {
    static final int SUCCESS = 0;

    /** Wrong usage, or a command that could not do its work. */
    static final int FAILURE = 1;

    /** The command did its work, and found an invalid ID or a problem in a plan or a verification. */
    static final int PROBLEM_FOUND = 2;

    private ExitCode() {}
}
