package dev.flakeid.liverun;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;

/** Sends one request after another, about parents that no other client touches, so that it knows each right answer. */
final class Client {
    static final int COUNT = 4;

    private final int number;
    private final List<Ledger> ledgers;
    private final List<Instance> instances;
    private final Tally tally;
    private final Random random;
    private final Map<Family, List<String>> touched = new EnumMap<>(Family.class);
    private long requests;

    private record Answer(Instance instance, String text) {}

    Client(int number, List<Ledger> ledgers, List<Instance> instances, Tally tally) {
        this.number = number;
        this.ledgers = ledgers;
        this.instances = instances;
        this.tally = tally;
        this.random = new Random(number);
    }

    /** Sends a request, and throws unless it gets the right answer. */
    void sendOne() throws IOException {
        requests++;
        Ledger ledger = ledgers.get(random.nextInt(ledgers.size()));
        String id = pick(ledger);
        Optional<Group> group = ledger.get(id);
        int dice = random.nextInt(10);
        if (dice < 2) {
            insert(ledger);
        } else if (dice < 6 || group.isEmpty()) {
            read(ledger, List.of(id, pick(ledger), pick(ledger)));
        } else if (dice < 8) {
            update(ledger, group.get());
        } else if (dice < 9) {
            replaceChild(ledger, group.get());
        } else {
            delete(ledger, group.get());
        }
    }

    private void read(Ledger ledger, List<String> ids) throws IOException {
        expect(
                send(ledger, "read", String.join(" ", ids)),
                ids.stream().map(ledger::get).map(Ledger::describe).collect(joining(" ")));
    }

    private void insert(Ledger ledger) throws IOException {
        List<String> tags = Stream.of("p", "a", "b").map(this::newTag).toList();
        Answer answer = send(ledger, "insert", String.join(" ", tags));
        Group group = Group.parse(answer.text());
        if (!group.rows().map(Group.Row::tag).toList().equals(tags) || !ledger.insert(group)) {
            throw new IllegalStateException("The insert of " + tags + " gave " + group + ": other rows, or a used ID");
        }
        if (group.rows().anyMatch(Group.Row::hasFlake) && !tally.flakesAllowed()) {
            throw new IllegalStateException("A flake came before `enable`: " + group);
        }
        if (group.rows().allMatch(Group.Row::hasFlake)) {
            answer.instance().issuingFlakes().add(ledger.family());
        }
        touched(ledger).add(group.parent().id());
    }

    private void update(Ledger ledger, Group group) throws IOException {
        Group revised = group.revised(requests);
        expect(send(ledger, "update", group.parent().id() + " " + requests), revised.toString());
        ledger.update(revised);
        touched(ledger).add(group.parent().id());
    }

    private void replaceChild(Ledger ledger, Group group) throws IOException {
        String tag = newTag("c");
        Answer answer = send(ledger, "replace", group.parent().id() + " " + tag);
        Group.Row child = new Group.Row(Group.Row.parse(answer.text()).id(), tag, 0);
        expect(answer, child.toString());
        ledger.update(group.withFirstChildReplaced(child));
        touched(ledger).add(group.parent().id());
    }

    private void delete(Ledger ledger, Group group) throws IOException {
        expect(
                send(ledger, "delete", group.parent().id()),
                group.parent() + " " + group.children().size());
        ledger.delete(group.parent().id());
    }

    /** Half the time a parent that was written lately, and otherwise any of this client's share of the seeded ones. */
    private String pick(Ledger ledger) {
        List<String> ids = touched(ledger);
        return !ids.isEmpty() && random.nextBoolean()
                ? ids.get(ids.size() - 1 - random.nextInt(Math.min(ids.size(), 50)))
                : Integer.toString(1 + number + COUNT * random.nextInt(ledger.seeded() / COUNT));
    }

    private List<String> touched(Ledger ledger) {
        return touched.computeIfAbsent(ledger.family(), family -> new ArrayList<>());
    }

    /** Letters and digits sort alike in Java and under any collation, as long as the numbers have one width. */
    private String newTag(String letter) {
        return "%s%d%09d".formatted(letter, number, requests);
    }

    private Answer send(Ledger ledger, String verb, String arguments) throws IOException {
        String request = ledger.family() + " " + verb + " " + arguments;
        long start = System.nanoTime();
        int first = random.nextInt(instances.size());
        for (int i = 0; i < instances.size(); i++) {
            Instance instance = instances.get((first + i) % instances.size());
            Optional<String> answer = instance.ask(request);
            if (answer.isEmpty()) {
                continue;
            }
            if (!answer.get().startsWith("ok ")) {
                throw new IllegalStateException(request + " " + answer.get());
            }
            if (verb.equals("read")) {
                tally.read();
            } else {
                tally.wrote(System.nanoTime() - start);
            }
            return new Answer(instance, answer.get().substring("ok ".length()));
        }
        throw new IllegalStateException("No instance is up");
    }

    private static void expect(Answer answer, String expected) {
        if (!answer.text().equals(expected)) {
            throw new IllegalStateException("The answer is " + answer.text() + ", not " + expected);
        }
    }
}
