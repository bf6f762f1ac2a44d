package dev.flakeid.migrate.internal.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.migrate.MigrationStatus.State;
import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.journal.JournalCodec.Entry;
import dev.flakeid.migrate.internal.journal.OnlineStep.Kind;
import dev.flakeid.migrate.internal.postgresql.online.Backfill;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A later release must be able to end a run that this one began, so these samples of format 1 are never edited. */
class OnlineRecordTest {
    private static final List<Entry> FORMAT_1 = """
            request 5:false1:14:post1:111:tag.post_id1:110:function:*
            reference 11:pin.post_id4:post
            replacement 13:view:public.v8:SELECT 1
            sequence 4:post8:post_seq
            member 6:public4:post2:id
            shadowed 6:public4:post
            touched 6:public1:v
            fact 11:public.post14:column id type7:integer
            may-change 11:public.post14:column id type
            ceiling 6:public4:post2:id4:1000
            replaces-sequences 4:true
            clean-up 9:EXCLUSIVE4:Drop1:14:post1:01:18:SELECT 1
            enable 9:EXCLUSIVE2:On1:14:post1:01:18:SELECT 2
            finish 10:BACKGROUND3:End1:01:01:18:SELECT 3
            run 8:BACKFILL4:Fill1:14:post1:01:134:UPDATE post SET a = 1 WHERE (true)
            run 7:OUTWAIT4:Wait1:01:01:0
            run 5:INDEX5:Build1:14:twin1:01:18:SELECT 4
            run 9:EXCLUSIVE3:Add1:24:post3:pin1:01:18:SELECT 5
            swap-back 4:SWAP4:Back1:14:post1:125:ALTER VIEW v OWNER TO app1:28:SELECT 68:SELECT 7
            """.lines()
            .map(line -> line.split(" ", 2))
            .map(parts -> new Entry(parts[0], parts[1]))
            .toList();

    @Test
    void readsEveryKindOfEntry() {
        OnlineRecord record = OnlineRecord.of(Route.BIGINT, FORMAT_1);

        assertThat(record.request.tables()).containsExactly("post");
        assertThat(record.request.accepted()).containsExactly("function:*");
        assertThat(record.request.sequences()).isEqualTo(Map.of("post", "post_seq"));
        assertThat(record.ceilings)
                .isEqualTo(Map.of(new TableName("public", "post").column("id"), BigInteger.valueOf(1000)));
        assertThat(record.rollback())
                .containsExactly(
                        new OnlineStep(
                                Kind.SWAP,
                                "Back",
                                List.of("post"),
                                List.of("ALTER VIEW v OWNER TO app"),
                                List.of("SELECT 6", "SELECT 7")),
                        OnlineStep.of(Kind.EXCLUSIVE, "Drop", List.of("post"), List.of("SELECT 1")));
        assertThat(record.entries()).isEqualTo(FORMAT_1);
    }

    @Test
    void readsTheStatesAndTheBackfillsCursor() {
        assertThat(Arrays.stream(State.values()).filter(RunStates::isOnline).map(State::name))
                .contains("PREPARED", "COPYING", "SWAPPED", "ROLLING_BACK", "ROLLED_BACK", "ENABLED", "FINISHED");
        assertThat(Backfill.Cursor.parse("16384 20 900")).isEqualTo(new Backfill.Cursor("16384", 20, 900));
    }

    @Test
    void refusesAnEntryThatItDoesNotKnow() {
        List<Entry> later = List.of(FORMAT_1.get(0), new Entry("novelty", ""));
        assertThatThrownBy(() -> OnlineRecord.of(Route.UUID, later))
                .hasMessageContainingAll("STORE_INCOMPATIBLE", "novelty");
    }
}
