package dev.flakeid.spring.internal.boot;

import dev.flakeid.Flakes;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.core.SpringProperties;
import org.springframework.util.ClassUtils;

/**
 * Gives the leases up when the context stops for a checkpoint or a pause, and takes new ones when it starts again. When
 * the context closes it leaves them alone: the {@link Flakes} is then closed after every bean that depends on it.
 */
public final class FlakesLifecycle implements SmartLifecycle, SmartInitializingSingleton {
    private static final String POOL_LIFECYCLE = "org.springframework.boot.jdbc.HikariCheckpointRestoreLifecycle";

    private final Flakes flakes;
    private final ConfigurableApplicationContext context;

    /** Where CRaC is present, Boot suspends the pool in phase 0, and a later request for a connection would hang. */
    private final boolean poolStops;

    public FlakesLifecycle(Flakes flakes, ConfigurableApplicationContext context) {
        this.flakes = flakes;
        this.context = context;
        ClassLoader loader = context.getClassLoader();
        this.poolStops = ClassUtils.isPresent(POOL_LIFECYCLE, loader)
                && context.getBeanNamesForType(ClassUtils.resolveClassName(POOL_LIFECYCLE, loader), false, false).length
                        > 0;
    }

    /** Spring takes this kind of checkpoint without stopping anything, and every restored copy would share our workers. */
    @Override
    public void afterSingletonsInstantiated() {
        if ("onRefresh".equalsIgnoreCase(SpringProperties.getProperty("spring.context.checkpoint"))) {
            flakes.stop();
        }
    }

    @Override
    public void start() {
        flakes.start();
    }

    @Override
    public void stop() {
        if (poolStops || !context.isClosed()) {
            flakes.stop();
        }
    }

    @Override
    public boolean isRunning() {
        return flakes.isRunning();
    }

    /** The first to start and the last to stop, so well after the web server's graceful shutdown. */
    @Override
    public int getPhase() {
        return poolStops ? 1 : Integer.MIN_VALUE;
    }
}
