package dev.flakeid.hibernate.support;

import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import java.lang.reflect.Method;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

/** One unit and database per engine for all the tests of a class, as starting them takes longer than any test. */
public final class SharedUnits implements AfterAllCallback, InvocationInterceptor {
    private final Function<TestDatabase, Unit> opener;
    private final Map<Engine, Unit> units = new EnumMap<>(Engine.class);
    private final Map<Engine, RuntimeException> failures = new EnumMap<>(Engine.class);

    public SharedUnits(Function<TestDatabase, Unit> opener) {
        this.opener = opener;
    }

    public Unit on(Engine engine) {
        if (failures.containsKey(engine)) {
            throw failures.get(engine);
        }
        return units.computeIfAbsent(engine, this::open);
    }

    private Unit open(Engine engine) {
        TestDatabase database = engine.createDatabase();
        try {
            return opener.apply(database);
        } catch (RuntimeException e) {
            database.close();
            failures.put(engine, e);
            throw e;
        }
    }

    /** Opens the unit first, so that a test that expects a failure does not take a missing server for it. */
    @Override
    public void interceptTestTemplateMethod(
            Invocation<Void> test, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        if (method.getArguments().get(0) instanceof Engine engine) {
            on(engine);
        }
        test.proceed();
    }

    @Override
    public void afterAll(ExtensionContext context) {
        for (Unit unit : units.values()) {
            unit.close();
            unit.database().close();
        }
    }
}
