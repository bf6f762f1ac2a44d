package dev.flakeid.quarkus;

import dev.flakeid.hibernate.FlakeId;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.UUID;

@Entity
public class Device {
    @Id
    @FlakeId
    public UUID id;

    public String title;
}
