package dev.flakeid.cli.internal.options;

import java.util.logging.Formatter;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** Keeps standard error readable: a line for each of this library's messages, and none from the drivers. */
public final class Logging extends Formatter {
    private Logging() {}

    public static void configure() {
        System.setProperty("slf4j.internal.verbosity", "ERROR");
        BundledDriver.silenceAll();
        for (Handler handler : Logger.getLogger("").getHandlers()) {
            handler.setFormatter(new Logging());
            // A driver's failures reach the user as exceptions, and its log may quote a URL with a password.
            handler.setFilter(entry -> String.valueOf(entry.getLoggerName()).startsWith("dev.flakeid"));
            handler.setLevel(Level.WARNING);
        }
    }

    @Override
    public String format(LogRecord entry) {
        Throwable cause = entry.getThrown();
        return "Warning: " + formatMessage(entry) + (cause == null ? "" : ": " + cause.getMessage())
                + System.lineSeparator();
    }
}
