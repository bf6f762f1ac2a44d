package dev.flakeid.cli.internal.options;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;

/** What the command knows of each database whose driver is in its jar. */
enum BundledDriver {
    POSTGRESQL(BundledDriver.EXAMPLE_URL, Map.of()),
    MARIADB("jdbc:mariadb://localhost:3306/app", Map.of("mariadb.logging.disable", "true")),
    H2("jdbc:h2:./app", Map.of());

    /** The URL that help and messages show where one is enough. */
    static final String EXAMPLE_URL = "jdbc:postgresql://localhost:5432/app";

    private final String exampleUrl;

    /** The system properties that stop the driver from writing to the console. */
    private final Map<String, String> silencingProperties;

    BundledDriver(String exampleUrl, Map<String, String> silencingProperties) {
        this.exampleUrl = exampleUrl;
        this.silencingProperties = silencingProperties;
    }

    static void silenceAll() {
        for (BundledDriver driver : values()) {
            driver.silencingProperties.forEach(System::setProperty);
        }
    }

    /** The advice for a URL that no driver reads. */
    static String urlAdvice() {
        String examples =
                Arrays.stream(values()).map(driver -> driver.exampleUrl).collect(Collectors.joining(" or "));
        return "It must look like " + examples + ". MySQL is not supported";
    }
}
