package dev.flakeid.samples.service;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;

/** The command line. A port of 0 is any free one. */
record Options(String host, int httpPort, int grpcPort, int maxCount, Map<String, String> flakeSettings) {
    static final String USAGE = """
            Usage: java -jar id-service.jar [KEY=VALUE]...

              flake.*      Flake ID's settings; they must name a lease store, such as flake.jdbc.url
              config       a properties file with any of these keys, which is the place for passwords
              host         the address to listen on (127.0.0.1)
              http-port    (8080)
              grpc-port    (50051)
              max-count    the most IDs that one call may ask for (10000)
            """;

    /** This many fit in the 4 MB that a gRPC client accepts by default. */
    private static final int LARGEST_BATCH = 400_000;

    static Options parse(List<String> arguments) {
        Map<String, String> given = new HashMap<>();
        for (int i = 0; i < arguments.size(); i++) {
            String[] pair = arguments.get(i).split("=", 2);
            if (pair.length < 2) {
                // Not quoted: it may be half of a password.
                throw new IllegalArgumentException("Argument " + (i + 1) + " is not KEY=VALUE");
            }
            given.put(pair[0], pair[1]);
        }
        String config = given.remove("config");
        if (config != null) {
            Properties file = read(Path.of(config));
            file.forEach((key, value) -> given.putIfAbsent(key.toString(), value.toString()));
        }
        String host = Objects.requireNonNullElse(given.remove("host"), "127.0.0.1");
        int httpPort = takeNumber(given, "http-port", 8080, 0, 65_535);
        int grpcPort = takeNumber(given, "grpc-port", 50_051, 0, 65_535);
        int maxCount = takeNumber(given, "max-count", 10_000, 1, LARGEST_BATCH);
        for (String key : given.keySet()) {
            if (!key.startsWith("flake.")) {
                throw new IllegalArgumentException("'" + key + "' is not a setting");
            }
        }
        return new Options(host, httpPort, grpcPort, maxCount, Map.copyOf(given));
    }

    private static int takeNumber(Map<String, String> given, String key, int otherwise, int least, int most) {
        String text = given.remove(key);
        if (text == null) {
            return otherwise;
        }
        int number = text.strip().matches("\\d{1,9}") ? Integer.parseInt(text.strip()) : -1;
        if (number < least || number > most) {
            throw new IllegalArgumentException(
                    key + " is '" + text + "', but it must be from " + least + " to " + most);
        }
        return number;
    }

    private static Properties read(Path file) {
        Properties properties = new Properties();
        try (Reader reader = Files.newBufferedReader(file)) {
            properties.load(reader);
        } catch (IOException e) {
            throw new IllegalArgumentException("The config file " + file + " cannot be read: " + e, e);
        }
        return properties;
    }
}
