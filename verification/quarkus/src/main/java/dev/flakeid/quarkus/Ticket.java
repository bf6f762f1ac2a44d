package dev.flakeid.quarkus;

import com.fasterxml.jackson.annotation.JsonFormat;
import dev.flakeid.hibernate.FlakeId;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
public class Ticket {
    @Id
    @FlakeId(format = "ticket")
    @JsonFormat(shape = JsonFormat.Shape.STRING)
    public Long id;

    public String title;
}
