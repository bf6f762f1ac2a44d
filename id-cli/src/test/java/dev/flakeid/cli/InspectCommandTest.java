package dev.flakeid.cli;

import static dev.flakeid.cli.Cli.flake;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;

class InspectCommandTest {
    @Test
    void showsTimeBytesAndFields() {
        assertThat(flake("inspect -t discord 175928847299117063").exits(0).lines())
                .containsExactly("175928847299117063\tdiscord\t2016-04-30T11:18:25.796Z\t0271065ac1020007\t"
                        + "time=41944705796 worker=1 process=0 increment=7");
        assertThat(flake("inspect -t discord --json 175928847299117063").json()).isEqualTo(Cli.parse("""
                {"id": "175928847299117063", "type": "discord", "hex": "0271065ac1020007",
                 "timestamp": "2016-04-30T11:18:25.796Z", "timestamp_ms": 1462015105796,
                 "fields": {"time": 41944705796, "worker": 1, "process": 0, "increment": 7}}"""));
    }

    @Test
    void anotherSystemsLayoutIsInspectedButNotIssued() {
        String mastodon = " -t mastodon --set flake.formats.mastodon.layout=time:48,sequence:16";
        assertThat(flake("inspect 103270115826048975" + mastodon).exits(0).out())
                .contains("2019-12-08T03:48:33.849Z", "sequence=40911");
        for (String generate : new String[] {"generate", "generate --at now"}) {
            Cli.Result refused = flake(generate + mastodon);
            assertThat(refused.exitCode()).isNotZero();
            assertThat(refused.err()).contains("[INVALID_LAYOUT]", "two processes would issue the same IDs");
        }
    }

    @Test
    void aFieldThatJavaScriptWouldRoundIsAString() {
        JsonNode fields = flake("inspect --json 018e5e5c-7c8a-7000-8000-000000000001")
                .json()
                .get("fields");
        assertThat(fields.get("rand_b").textValue()).isEqualTo("1");
        assertThat(fields.get("time").longValue()).isEqualTo(1710980103306L);
    }

    @Test
    void anOldIntegerAndARandomIdHaveNoTime() {
        JsonNode both = flake("inspect --json 00000000-0000-0000-0000-00000000002a V1StGXR8_Z5jdHi6B-myT")
                .exits(0)
                .json();
        assertThat(both.findValues("timestamp")).hasSize(2).allMatch(JsonNode::isNull);
        assertThat(both.at("/0/id").asText()).isEqualTo("42");
    }

    @Test
    void theLastFlakeHasMoreMillisecondsThanALong() {
        JsonNode last = flake("inspect -t flake --json ffffffff-ffff-ffff-ffff-ffffffffffff")
                .json();
        assertThat(last.get("timestamp_ms").asText()).isEqualTo("18446744073709551615");
    }

    @Test
    void aBadLineIsReportedAndTheRestGoOn() {
        Cli.Result text = new Cli()
                .stdin("1\n\nx\n2\n")
                .line("inspect --stdin -t snowflake")
                .exits(2);
        assertThat(text.lines()).hasSize(2);
        assertThat(text.err()).contains("[INVALID_CHARACTER] line 3: \"x\"", "1 of 3 IDs is invalid, on line 3");
        JsonNode json = new Cli()
                .stdin("1\n\nx\n2\n")
                .line("inspect --stdin -t snowflake --json")
                .json();
        assertThat(json.findValuesAsText("id")).containsExactly("1", "x", "2");
        assertThat(json.at("/1/line").intValue()).isEqualTo(3);
        assertThat(json.at("/1/code").asText()).isEqualTo("INVALID_CHARACTER");
    }
}
