package dev.flakeid.cli;

import dev.flakeid.cli.internal.io.Terminal;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
        name = "completion",
        description = "Prints a script that completes commands, options and formats in bash and zsh.",
        footer = "  source <(flake completion)")
final class CompletionCommand implements Runnable {
    private final Terminal terminal;
    private final CommandLine root;

    CompletionCommand(Terminal terminal, CommandLine root) {
        this.terminal = terminal;
        this.root = root;
    }

    @Override
    public void run() {
        terminal.out().line(AutoComplete.bash(root.getCommandName(), root));
    }
}
