package dev.flakeid.cli.internal.options;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the command knows of each database whose driver is in its jar. */
enum BundledDriver {
    POSTGRESQL(BundledDriver.EXAMPLE_URL, null),
    MARIADB("jdbc:mariadb://localhost:3306/app", "mariadb.logging.disable"),
    H2("jdbc:h2:./app", null);

    /** The URL that help and messages show where one is enough. */
    static final String EXAMPLE_URL = "jdbc:postgresql://localhost:5432/app";

    private final String exampleUrl;

    /** The system property that, set to true, stops the driver from writing to the console. */
    private final @Nullable String silencingProperty;

    BundledDriver(String exampleUrl, @Nullable String silencingProperty) {
        this.exampleUrl = exampleUrl;
        this.silencingProperty = silencingProperty;
    }

    static void silenceAll() {
        for (BundledDriver driver : values()) {
            if (driver.silencingProperty != null) {
                System.setProperty(driver.silencingProperty, "true");
            }
        }
    }

    /** The advice for a URL that no driver reads. */
    static String urlAdvice() {
        String examples =
                Arrays.stream(values()).map(driver -> driver.exampleUrl).collect(Collectors.joining(" or "));
        return "It must look like " + examples
                + ". To lease a worker in MySQL, write jdbc:mariadb: in place of jdbc:mysql:. Its keys cannot be migrated";
    }
}
