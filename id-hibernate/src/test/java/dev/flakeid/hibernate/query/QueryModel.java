package dev.flakeid.hibernate.query;

import dev.flakeid.Flake;
import dev.flakeid.Snowflake;
import dev.flakeid.Tsid;
import dev.flakeid.Ulid;
import dev.flakeid.Xid;
import dev.flakeid.hibernate.FlakeColumn;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.TestDatabase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;

/** One entity with an attribute of each sort, and four rows that a careless query would confuse. */
final class QueryModel {
    /** Read as hex, 42 is 66; and MariaDB takes most text and bytes for the number 0. */
    static final Post ZERO = new Post(Flake.NIL, 0);

    static final Post OLD = new Post(Flake.of(42), 42);
    static final Post DECOY = new Post(Flake.of(66), 66);
    static final Post NEW = new Post(Flake.parse("9n2ciuz1wdesFnrGJU"), 1419436607522869256L);

    private QueryModel() {}

    record PostId(Flake value) {}

    record Code(Flake value) {}

    @Entity(name = "Post")
    static class Post {
        @Id
        @FlakeColumn
        Flake id;

        @FlakeColumn
        PostId typed;

        @FlakeColumn(storage = Storage.TEXT)
        Code code;

        @FlakeColumn(compat = true)
        String asString;

        @FlakeColumn(storage = Storage.TEXT)
        String inText;

        @FlakeColumn(format = "tsid")
        String tsid;

        @FlakeColumn(format = "ulid", storage = Storage.TEXT)
        String usualText;

        @FlakeColumn
        UUID asUuid;

        @FlakeColumn
        long asLong;

        @FlakeColumn(storage = Storage.BINARY)
        long inBinary;

        @FlakeColumn
        Snowflake snowflake;

        @FlakeColumn(storage = Storage.TEXT)
        Xid xid;

        /** The two ULIDs are stored differently. */
        @FlakeColumn
        Ulid ulid;

        @FlakeColumn(storage = Storage.TEXT)
        Ulid ulidInText;

        String title;

        Post() {}

        Post(Flake id, long number) {
            this.id = id;
            typed = new PostId(id);
            code = new Code(id);
            asString = id.toString();
            inText = id.toString();
            tsid = Tsid.of(number).toString();
            asUuid = id.toUuid();
            asLong = number;
            inBinary = number;
            snowflake = Snowflake.of(number);
            xid = Xid.from(Arrays.copyOfRange(id.toBytes(), 4, 16));
            ulid = Ulid.from(id.toUuid());
            ulidInText = ulid;
            usualText = ulid.toString();
            title = id.toString();
        }
    }

    static Unit open(TestDatabase database) {
        Unit unit = Unit.of(Post.class).open(database);
        unit.run(session -> List.of(NEW, DECOY, ZERO, OLD).forEach(session::persist));
        return unit;
    }
}
