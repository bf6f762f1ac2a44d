package dev.flakeid.spring.internal.actuate;

import dev.flakeid.spring.internal.actuate.GeneratorReports.HealthReport;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Map;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.ClassUtils;

/** The health indicator for Boot 3, whose interface this one jar cannot be compiled against beside that of Boot 4. */
public final class Boot3HealthIndicator implements FactoryBean<Object> {
    public static final String INDICATOR = "org.springframework.boot.actuate.health.HealthIndicator";
    public static final String HEALTH = "org.springframework.boot.actuate.health.Health";

    /** Spring creates a factory bean early to ask for its type, which must not start the database. */
    private final ObjectProvider<GeneratorReports> reports;

    public Boot3HealthIndicator(ObjectProvider<GeneratorReports> reports) {
        this.reports = reports;
    }

    @Override
    public Class<?> getObjectType() {
        return load(INDICATOR);
    }

    @Override
    public Object getObject() {
        return Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {getObjectType()},
                (proxy, method, arguments) -> switch (method.getName()) {
                    case "health" -> health(true);
                    case "getHealth" -> health((Boolean) arguments[0]);
                    case "equals" -> proxy == arguments[0];
                    default -> method.invoke(this, arguments);
                });
    }

    private Object health(boolean withDetails) throws ReflectiveOperationException {
        HealthReport report = reports.getObject().health();
        Method status = load(HEALTH).getMethod("status", String.class);
        Class<?> builderType = status.getReturnType();
        Object builder = status.invoke(null, report.status());
        builderType.getMethod("withDetails", Map.class).invoke(builder, withDetails ? report.details() : Map.of());
        return builderType.getMethod("build").invoke(builder);
    }

    private static Class<?> load(String name) {
        return ClassUtils.resolveClassName(name, Boot3HealthIndicator.class.getClassLoader());
    }
}
