package dev.flakeid.spring.internal.boot;

import static org.springframework.aot.hint.MemberCategory.INVOKE_DECLARED_CONSTRUCTORS;
import static org.springframework.aot.hint.MemberCategory.INVOKE_DECLARED_METHODS;
import static org.springframework.aot.hint.MemberCategory.INVOKE_PUBLIC_METHODS;

import dev.flakeid.IdValue;
import dev.flakeid.spring.internal.actuate.Boot3HealthIndicator;
import java.sql.CallableStatement;
import java.sql.ResultSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.aot.hint.TypeReference;
import org.springframework.util.ClassUtils;

/** The reachability metadata for a GraalVM native image. Types are given by name where their library may be missing. */
public final class FlakeRuntimeHints implements RuntimeHintsRegistrar {
    private static final List<String> CREATED_BY_REFLECTION = List.of(
            "dev.flakeid.hibernate.FlakeIdGenerator",
            "dev.flakeid.hibernate.FlakeIdentifierGenerator",
            "dev.flakeid.hibernate.FlakeIdIntegration",
            "dev.flakeid.hibernate.FlakeIdType",
            "dev.flakeid.spring.ValidIdValidator");
    private static final List<String> PROXIED = List.of(
            "java.sql.CallableStatement",
            "java.sql.Connection",
            "java.sql.PreparedStatement",
            "java.sql.ResultSet",
            "org.springframework.jdbc.core.simple.JdbcClient",
            "org.springframework.jdbc.core.simple.JdbcClient$StatementSpec");

    @Override
    public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
        CREATED_BY_REFLECTION.forEach(name -> hints.reflection()
                .registerType(TypeReference.of(name), INVOKE_DECLARED_CONSTRUCTORS, INVOKE_DECLARED_METHODS));
        for (Class<?> valueType : IdValue.class.getPermittedSubclasses()) {
            hints.reflection().registerType(valueType, INVOKE_PUBLIC_METHODS);
            // Hibernate's multi-load makes an array of the key's type.
            hints.reflection().registerType(valueType.arrayType());
        }
        PROXIED.stream()
                .filter(name -> ClassUtils.isPresent(name, loader))
                .forEach(name ->
                        hints.proxies().registerJdkProxy(TypeReference.of(ClassUtils.resolveClassName(name, loader))));
        for (Class<?> readable : List.of(ResultSet.class, CallableStatement.class)) {
            hints.reflection().registerType(readable, INVOKE_PUBLIC_METHODS);
        }
        hints.resources().registerPattern("META-INF/services/dev.flakeid.spi.StoreProvider");
        if (ClassUtils.isPresent(Boot3HealthIndicator.INDICATOR, loader)) {
            hints.proxies().registerJdkProxy(TypeReference.of(Boot3HealthIndicator.INDICATOR));
            hints.reflection()
                    .registerType(TypeReference.of(Boot3HealthIndicator.HEALTH), INVOKE_PUBLIC_METHODS)
                    .registerType(TypeReference.of(Boot3HealthIndicator.HEALTH + "$Builder"), INVOKE_PUBLIC_METHODS);
        }
    }
}
