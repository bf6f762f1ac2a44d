package dev.flakeid.hibernate.internal.search;

import dev.flakeid.hibernate.internal.type.MappedColumn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.hibernate.boot.registry.StandardServiceRegistryBuilder;
import org.hibernate.engine.config.spi.ConfigurationService;
import org.hibernate.service.ServiceRegistry;

/** Adds {@link IdBridges} to the configurers of Hibernate Search. It names no class of that library, which may be absent. */
public final class SearchSetUp {
    private static final String CONFIGURERS = "hibernate.search.mapping.configurer";
    private static final boolean PRESENT = isPresent();

    private SearchSetUp() {}

    private static boolean isPresent() {
        try {
            Class.forName("org.hibernate.search.mapper.orm.mapping.HibernateOrmSearchMappingConfigurer");
            return true;
        } catch (ClassNotFoundException | LinkageError e) {
            return false;
        }
    }

    /** Ours comes first, so that the application's own bridges replace it. */
    public static void install(StandardServiceRegistryBuilder registry) {
        if (!PRESENT) {
            return;
        }
        List<Object> configurers = new ArrayList<>();
        Object own = registry.getSettings().get(CONFIGURERS);
        if (own instanceof Collection<?> several) {
            configurers.addAll(several);
        } else if (own instanceof String names) {
            Arrays.stream(names.split(",", -1))
                    .map(String::strip)
                    .filter(name -> !name.isEmpty())
                    .forEach(configurers::add);
        } else if (own != null) {
            configurers.add(own);
        }
        configurers.removeIf(IdBridges.class::isInstance);
        configurers.add(0, new IdBridges());
        registry.applySetting(CONFIGURERS, configurers);
    }

    /** Adds the unit's typed IDs. Hibernate Search reads its mapping later, once the factory is up. */
    public static void start(ServiceRegistry registry, List<MappedColumn> columns) {
        Object setting = registry.requireService(ConfigurationService.class)
                .getSettings()
                .get(CONFIGURERS);
        if (PRESENT
                && setting instanceof List<?> configurers
                && !configurers.isEmpty()
                && configurers.get(0) instanceof IdBridges bridges) {
            columns.stream()
                    .map(MappedColumn::mapping)
                    .filter(mapping -> !mapping.hasJdkType())
                    .forEach(mapping -> bridges.add(mapping.type()));
        }
    }
}
