package dev.flakeid.migrate.internal.request;

/** What a finding is about. Users write its prefix in their requests and journals store it, so no prefix may change. */
public enum FindingKind {
    BACKFILL("backfill"),
    BACKUPS("backups"),
    CHECK("check"),
    CLIENTS("clients"),
    COLUMNS("columns"),
    DEFAULT("default"),
    DEFINER("definer"),
    DEPENDENT("dependent"),
    DISABLED_KEY("disabled-key"),
    DOMAIN("domain"),
    EMBEDDED("embedded"),
    EPOCH("epoch"),
    EVENT("event"),
    FUNCTION("function"),
    GENERATED("generated"),
    GRANTOR("grantor"),
    IDENTITY("identity"),
    INDEX("index"),
    INVALID_INDEX("invalid-index"),
    KEY("key"),
    LOCKS("locks"),
    NEGATIVE("negative"),
    NOT_NULL("not-null"),
    NUMBERING("numbering"),
    ONLINE("online"),
    ORPHANS("orphans"),
    OWNER("owner"),
    PACKAGE("package"),
    PACKAGE_BODY("package-body"),
    PARTITION_KEY("partition-key"),
    PARTITIONS("partitions"),
    POLICY("policy"),
    PREPARED("prepared"),
    PROCEDURE("procedure"),
    PUBLICATION("publication"),
    RANGE("range"),
    REFERENCE("reference"),
    REPLICATION("replication"),
    RIGHTS("rights"),
    ROW_TYPE("row-type"),
    ROWS("rows"),
    RULE("rule"),
    SCHEMA("schema"),
    SEQUENCE("sequence"),
    SESSIONS("sessions"),
    STALE("stale"),
    STATISTICS("statistics"),
    TABLE("table"),
    TRIGGER("trigger"),
    TYPE("type"),
    VIEW("view"),
    WHOLE_ROW("whole-row"),
    ZERO("zero");

    private final String prefix;

    FindingKind(String prefix) {
        this.prefix = prefix;
    }

    public String prefix() {
        return prefix;
    }

    public FindingId of(Object subject) {
        return new FindingId(this, subject.toString());
    }
}
