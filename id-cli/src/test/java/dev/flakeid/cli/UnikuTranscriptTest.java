package dev.flakeid.cli;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.flakeid.testing.SharedFiles;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;

/**
 * Follows the transcripts of the uniku command: its exit codes, verdicts, types and times. Its wording and error codes
 * are its own, and its {@code uuid} with a version is our {@code uuid4} or {@code uuid7}.
 */
class UnikuTranscriptTest {
    private static final String NOT_NANOID = "uniku calls almost any text a Nanoid; ours have their declared length";
    private static final String NARROW_AT = "a narrow ID at a given time could repeat one that the worker has issued";

    /** The rows that are not followed, and why. Each is checked to differ still. */
    private static final Map<String, String> SKIPPED = Map.ofEntries(
            entry("validate invalid-id", NOT_NANOID),
            entry("validate --json invalid-id", NOT_NANOID),
            entry("validate --quiet invalid-id", NOT_NANOID),
            entry("validate --json 2HbcvN9VFGzP8jR5mK3QxW4d", NOT_NANOID),
            entry("validate --json -- -abc", NOT_NANOID),
            entry("validate --json c232ab00-9414-11ec-b3c8-9f6bdeced846", "a UUIDv1 is no Nanoid"),
            entry("validate --json 00000000-0000-0000-0000-000000000000", "it is the nil flake, and no Nanoid"),
            entry("validate --json 036z951mhjikzik2gsl81gr7l", "it is a SCRU128, and no Nanoid"),
            entry("inspect --json user_01h5fskfsk4fpeqwnsyz5hj55t", "a TypeID may wrap any UUID, and is no Nanoid"),
            entry("validate --json 1419436607522869256", "the formats that fit a number are listed, not guessed"),
            entry("validate --json 1700000000123", "the formats that fit a number are listed, not guessed"),
            entry("inspect --json 507f1f77bcf86cd799439011", "ObjectID is not one of our formats"),
            entry("inspect bad!id", "an invalid ID is exit code 2 in every command"),
            entry("inspect --json bad!id", "an invalid ID is exit code 2 in every command"),
            entry("inspect --type uuid --json abc", "text that is no UUID is invalid"),
            entry("tsid --timestamp 1720000000000 --node 42 -n 3 --json", NARROW_AT),
            entry("tsid --timestamp 1720000000000 --node 42 --json", NARROW_AT),
            entry("ulid --monotonic --timestamp 1 --json", "there is no such flag, and --at is never monotonic"));

    private static final List<List<String>> OUR_WORDS = List.of(
            List.of("^uuid ", "generate -t uuid4 "),
            List.of("^cuid --length ", "generate -t cuid2 --set flake.formats.cuid2.length="),
            List.of("^nanoid --alphabet ", "generate -t nanoid --set flake.formats.nanoid.alphabet="),
            List.of("^typeid --prefix ", "generate -t typeid --set flake.formats.typeid.prefix="),
            List.of("^(tsid|ulid|ksuid) ", "generate -t $1 "),
            List.of("--type uuid ", "--type uuid7 "),
            List.of("--monotonic --timestamp 1 ", "--set flake.formats.ulid.monotonic=true --at 0 "),
            List.of("--timestamp", "--at"),
            List.of("--node-bits 21", "--worker-id 1 --set flake.formats.tsid.layout=time:42,worker:21,sequence:2"),
            List.of("--node ", "--worker-id "));

    @Test
    void everyRowIsFollowedOrHasAReason() {
        List<Map<String, String>> rows = SharedFiles.vectors("uniku-cli");
        assertThat(rows.stream().map(row -> row.get("args"))).containsAll(SKIPPED.keySet());
        for (Map<String, String> row : rows) {
            String reason = SKIPPED.get(row.get("args"));
            if (reason == null) {
                assertThat(differences(row)).as(row.get("args")).isEmpty();
            } else {
                assertThat(differences(row)).as(row.get("args") + ": " + reason).isNotEmpty();
            }
        }
    }

    private static List<AssertionError> differences(Map<String, String> row) {
        String arguments = row.get("args");
        for (List<String> words : OUR_WORDS) {
            arguments = arguments.replaceFirst(words.get(0), words.get(1));
        }
        Cli.Result ours = new Cli().stdin(unescape(row.get("stdin"))).line(arguments);
        String theirs = unescape(row.get("stdout"));
        SoftAssertions check = new SoftAssertions();
        check.assertThat(ours.exitCode()).isEqualTo(Integer.parseInt(row.get("exit")));
        check.assertThat(ours.err().isEmpty()).isEqualTo(row.get("stderr").isEmpty());
        check.assertThat(ours.out().isEmpty()).isEqualTo(theirs.isEmpty());
        if (!check.assertionErrorsCollected().isEmpty()) {
            return check.assertionErrorsCollected();
        }
        if (arguments.contains("--json")) {
            compareJson(check, ours, theirs);
        } else if (arguments.startsWith("validate")) {
            check.assertThat(ours.out().replaceAll("invalid:.*", "invalid"))
                    .isEqualTo(theirs.replace("uuid v", "uuid").replaceAll("invalid:.*", "invalid"));
        } else if (arguments.startsWith("inspect")) {
            check.assertThat(ours.out()).contains(theirs.replaceAll("(?s).*Timestamp: (\\S+).*", "$1"));
        }
        return check.assertionErrorsCollected();
    }

    private static void compareJson(SoftAssertions check, Cli.Result ours, String theirs) {
        if (!ours.err().isEmpty()) {
            check.assertThat(Cli.parse(ours.err()).fieldNames()).toIterable().containsExactly("error", "code");
        }
        if (theirs.isEmpty()) {
            return;
        }
        // A list gives an array even if it has one ID, so that a script need not count its lines first.
        List<JsonNode> expected = objects(Cli.parse(theirs));
        List<JsonNode> actual = objects(ours.json());
        check.assertThat(actual).hasSameSizeAs(expected);
        for (int i = 0; i < Math.min(expected.size(), actual.size()); i++) {
            JsonNode object = expected.get(i);
            for (String member : List.of("id", "valid", "timestamp", "timestamp_ms")) {
                if (object.has(member)) {
                    check.assertThat(actual.get(i).path(member).asText())
                            .isEqualTo(object.get(member).asText());
                }
            }
            String type = object.path("type").asText();
            String ourType = switch (type) {
                case "uuid" -> type + object.path("version").asInt(7);
                case "cuid" -> "cuid2";
                default -> type;
            };
            check.assertThat(actual.get(i).path("type").asText("")).isEqualTo(ourType);
        }
    }

    private static List<JsonNode> objects(JsonNode result) {
        return result.isArray() ? result.valueStream().toList() : List.of(result);
    }

    private static String unescape(String cell) {
        return cell.replace("\\n", "\n").replace("\\\\", "\\");
    }
}
