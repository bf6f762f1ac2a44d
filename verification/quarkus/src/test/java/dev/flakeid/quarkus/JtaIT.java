package dev.flakeid.quarkus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.arjuna.ats.internal.jta.transaction.arjunacore.TransactionSynchronizationRegistryImple;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import io.agroal.api.AgroalDataSource;
import io.agroal.api.configuration.supplier.AgroalDataSourceConfigurationSupplier;
import io.agroal.api.security.NamePrincipal;
import io.agroal.api.security.SimplePassword;
import io.agroal.narayana.NarayanaTransactionIntegration;
import jakarta.transaction.TransactionManager;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;
import org.hibernate.engine.transaction.jta.platform.internal.JBossStandAloneJtaPlatform;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Hibernate on Quarkus's transaction manager and pool, with a factory that starts inside a transaction. */
@Timeout(120)
class JtaIT {
    private final TransactionManager transactions = com.arjuna.ats.jta.TransactionManager.transactionManager();
    private final TestDatabase database = Engine.POSTGRESQL.createDatabase();
    private AgroalDataSource pool;

    @BeforeEach
    void beginWithSomeWork() throws Exception {
        database.execute("create table audit (entry int)", "create table ticket (id bigint primary key, title text)");
        pool = AgroalDataSource.from(new AgroalDataSourceConfigurationSupplier()
                .connectionPoolConfiguration(settings -> settings.maxSize(3)
                        .transactionIntegration(new NarayanaTransactionIntegration(
                                transactions, new TransactionSynchronizationRegistryImple()))
                        .connectionFactoryConfiguration(login -> login.jdbcUrl(database.url())
                                .principal(new NamePrincipal(database.user()))
                                .credential(new SimplePassword(database.password())))));
        transactions.begin();
        audit();
    }

    @AfterEach
    void close() throws Exception {
        if (transactions.getTransaction() != null) {
            transactions.rollback();
        }
        pool.close();
        database.close();
    }

    private void audit() throws SQLException {
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute("insert into audit values (1)");
        }
    }

    /** The table of {@code Post} is missing, so a query of the start-up check fails. */
    private SessionFactory startFactory() {
        Configuration unit = new Configuration().addAnnotatedClass(Ticket.class).addAnnotatedClass(Post.class);
        unit.getProperties().put("hibernate.connection.datasource", pool);
        unit.getProperties().put("hibernate.transaction.coordinator_class", "jta");
        unit.getProperties().put("hibernate.transaction.jta.platform", new JBossStandAloneJtaPlatform());
        unit.getProperties().put("flake.formats.ticket.base", "snowflake");
        return unit.buildSessionFactory();
    }

    @Test
    void theTransactionCommitsWhole() throws Exception {
        try (SessionFactory factory = startFactory()) {
            factory.getCurrentSession().persist(new Ticket());
            audit();
            transactions.commit();
        }

        assertThat(database.column("select entry from audit")).hasSize(2);
        assertThat(database.column("select id from ticket")).hasSize(1);
    }

    @Test
    void theLeaseOutlivesARollback() throws Exception {
        try (SessionFactory factory = startFactory()) {
            factory.getCurrentSession().persist(new Ticket());
            transactions.rollback();

            assertThat(database.column("select entry from audit")).isEmpty();
            assertThat(database.column("select worker from flake_lease where owner_token is not null"))
                    .hasSize(1);
        }
    }

    @Test
    void theColumnsAreStillChecked() {
        database.execute("alter table ticket alter id type int");

        assertThatThrownBy(this::startFactory).hasStackTraceContaining("COLUMN_MISMATCH");
    }
}
