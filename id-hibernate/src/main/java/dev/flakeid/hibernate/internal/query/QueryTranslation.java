package dev.flakeid.hibernate.internal.query;

import dev.flakeid.Flakes;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.internal.mapping.CheckMode;
import dev.flakeid.hibernate.internal.type.MappedColumn;
import java.lang.System.Logger.Level;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import org.hibernate.boot.registry.StandardServiceRegistryBuilder;
import org.hibernate.cfg.QuerySettings;
import org.hibernate.engine.config.spi.ConfigurationService;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.service.ServiceRegistry;
import org.jspecify.annotations.Nullable;

/**
 * Installs {@link CheckedTranslators} where it fits the version of Hibernate. That class depends on interfaces that
 * Hibernate moves and changes, so this one names none of them: without the check, an application must still start.
 */
public final class QueryTranslation {
    private static final System.Logger LOG = System.getLogger(FlakeId.class.getPackageName());
    private static final String PACKAGE = "dev.flakeid.hibernate.internal.query.";
    private static final String TRANSLATORS = PACKAGE + "CheckedTranslators";

    /** Where the application's own value of the setting is kept. */
    private static final String OWN_TRANSLATOR = "dev.flakeid.sqm-translator";

    private static final @Nullable String LINK_PROBLEM = linkProblem();

    private QueryTranslation() {}

    private static @Nullable String linkProblem() {
        try {
            Class<?> translators = Class.forName(TRANSLATORS);
            translators.getConstructor().newInstance();
            for (String name : List.of("CheckedTranslators", "QueryCheck", "ParameterTypes")) {
                // This loads every class in a signature.
                Method[] unused = Class.forName(PACKAGE + name).getDeclaredMethods();
            }
            return Arrays.stream(translators.getMethods())
                    .filter(method -> Modifier.isAbstract(method.getModifiers()))
                    .map(method -> "it lacks " + method)
                    .findFirst()
                    .orElse(null);
        } catch (ReflectiveOperationException | LinkageError e) {
            return String.valueOf(e instanceof InvocationTargetException ? e.getCause() : e);
        }
    }

    public static void install(StandardServiceRegistryBuilder registry) {
        if (LINK_PROBLEM != null) {
            return;
        }
        Object own = registry.getSettings().get(QuerySettings.SEMANTIC_QUERY_TRANSLATOR);
        if (own != null && !own.equals(TRANSLATORS) && !own.toString().isBlank()) {
            registry.applySetting(OWN_TRANSLATOR, own);
        }
        registry.applySetting(QuerySettings.SEMANTIC_QUERY_TRANSLATOR, TRANSLATORS);
    }

    public static void start(
            SessionFactoryImplementor factory, ServiceRegistry registry, Flakes flakes, List<MappedColumn> columns) {
        CheckMode asked = CheckMode.ofQueries(flakes);
        boolean needed = columns.stream().anyMatch(column -> !column.mapping().isPlainLong());
        CheckMode mode = needed ? asked : CheckMode.OFF;
        String problem = LINK_PROBLEM != null ? doesNotFit(LINK_PROBLEM) : tryToStart(factory, registry, mode);
        if (problem != null && mode != CheckMode.OFF) {
            LOG.log(
                    Level.WARNING,
                    "Queries are not checked for IDs that meet a value in another form, because " + problem
                            + ". To accept that, set flake.query-check=off");
        }
    }

    private static @Nullable String tryToStart(
            SessionFactoryImplementor factory, ServiceRegistry registry, CheckMode mode) {
        Object own = registry.requireService(ConfigurationService.class)
                .getSettings()
                .get(OWN_TRANSLATOR);
        try {
            return CheckedTranslators.start(factory, registry, own, mode)
                    ? null
                    : "something has replaced the check in the setting " + QuerySettings.SEMANTIC_QUERY_TRANSLATOR;
        } catch (LinkageError e) {
            return doesNotFit(e.toString());
        }
    }

    private static String doesNotFit(String cause) {
        return "the check does not fit this version of Hibernate (" + cause + ")";
    }
}
