package dev.flakeid.spring.shop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Formats;
import dev.flakeid.Snowflake;
import dev.flakeid.spring.RepeatableIds;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Import;

/** The annotation has another package in each generation of Boot. */
@Import(RepeatableIds.class)
abstract class DataJpaSlice {
    @Autowired
    Customers customers;

    @Test
    void theSliceHasTheStarterAndRepeatableIds() {
        long id = customers.saveAndFlush(new Customer("sliced")).getId();

        assertThat(customers.findAll()).map(Customer::getId).containsExactly(id);
        assertThat(Formats.SNOWFLAKE.fields(Snowflake.of(id))).containsEntry("worker", 1L);
        assertThat(Formats.SNOWFLAKE.instant(Snowflake.of(id)))
                .isBetween("2030-01-01T00:00:00Z", "2030-01-01T00:00:01Z");
    }
}
