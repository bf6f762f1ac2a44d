package dev.flakeid.faultrun.app;

import dev.flakeid.hibernate.FlakeId;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
class LeasedRow {
    @Id
    @FlakeId
    Long id;
}
