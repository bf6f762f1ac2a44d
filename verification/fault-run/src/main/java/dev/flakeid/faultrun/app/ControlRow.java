package dev.flakeid.faultrun.app;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;

@Entity
class ControlRow {
    @Id
    @GeneratedValue
    Long id;
}
