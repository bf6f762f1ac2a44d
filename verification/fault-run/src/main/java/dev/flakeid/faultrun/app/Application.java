package dev.flakeid.faultrun.app;

import dev.flakeid.faultrun.journal.Journal;
import dev.flakeid.faultrun.journal.RequestLog;
import dev.flakeid.spring.FlakesCustomizer;
import jakarta.persistence.EntityManager;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.transaction.support.TransactionTemplate;

/** A Spring Boot application with no settings of its own. It obeys the lines of its input, and closes when they end. */
@SpringBootApplication(proxyBeanMethods = false)
public final class Application {
    /** The setting for a machine that will sleep for so long, and the command that wakes it. */
    public static final String SLEEP = "application.sleep";

    public static final String WAKE = "wake";

    public static final List<String> SCHEMA = List.of(
            "CREATE SEQUENCE control_row_seq INCREMENT 50",
            "CREATE TABLE control_row (id bigint PRIMARY KEY)",
            "CREATE TABLE leased_row (id bigint PRIMARY KEY)");

    Application() {}

    /** Takes the path that its journal's files begin with. */
    public static void main(String[] arguments) {
        try (ConfigurableApplicationContext context = SpringApplication.run(Application.class)) {
            Requests requests = new Requests(
                    context.getBean(EntityManager.class),
                    context.getBean(TransactionTemplate.class),
                    new Journal(Path.of(arguments[0])),
                    new RequestLog(Path.of(arguments[0])));
            BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
            for (String line = input.readLine(); line != null; line = input.readLine()) {
                if (line.equals(WAKE)) {
                    context.getBean(SleepingClock.class).wake();
                } else {
                    requests.start(Traffic.parse(line));
                }
            }
            requests.finish();
        } catch (Exception e) {
            // Spring would report it only to SLF4J, which is silent here.
            System.getLogger("application").log(System.Logger.Level.ERROR, "Unexpected failure", e);
            System.exit(1);
        }
    }

    @Bean
    @ConditionalOnProperty(SLEEP)
    SleepingClock sleepingClock() {
        return new SleepingClock(Duration.parse(System.getProperty(SLEEP)));
    }

    @Bean
    @ConditionalOnProperty(SLEEP)
    FlakesCustomizer useSleepingClock(SleepingClock clock) {
        return builder -> builder.clock(clock);
    }
}
