package dev.flakeid.testing;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.params.provider.MethodSource;

/** Stands in for {@code @EnumSource} on a test that needs the migrator or a sequence. */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@MethodSource("dev.flakeid.testing.Engine#migratable")
public @interface MigratableEngines {}
