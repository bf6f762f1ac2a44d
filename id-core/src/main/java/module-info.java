/** Values, formats and generators. It is open so that a sibling jar on the class path can use its internal packages. */
@SuppressWarnings("module") // The siblings are built later.
open module dev.flakeid {
    requires transitive java.sql;
    requires static org.jspecify;
    requires static com.google.gson;
    requires static jakarta.json;
    // The values carry these libraries' annotations. None may have an argument, or javac warns a client that lacks it.
    requires static com.fasterxml.jackson.annotation;
    requires static jakarta.json.bind;
    requires static jakarta.xml.bind;

    exports dev.flakeid;
    exports dev.flakeid.json;
    exports dev.flakeid.spi;
    exports dev.flakeid.internal to
            dev.flakeid.hibernate,
            dev.flakeid.jdbc;
    exports dev.flakeid.internal.format to
            dev.flakeid.cli,
            dev.flakeid.hibernate,
            dev.flakeid.jdbc,
            dev.flakeid.spring;
    exports dev.flakeid.internal.layout to
            dev.flakeid.hibernate,
            dev.flakeid.jdbc,
            dev.flakeid.migrate;
    exports dev.flakeid.internal.lease to
            dev.flakeid.hibernate,
            dev.flakeid.jdbc,
            dev.flakeid.redis;
    exports dev.flakeid.internal.settings to
            dev.flakeid.hibernate,
            dev.flakeid.jdbc,
            dev.flakeid.redis,
            dev.flakeid.spring;
    exports dev.flakeid.internal.text to
            dev.flakeid.cli,
            dev.flakeid.jdbc;

    uses dev.flakeid.spi.StoreProvider;
}
