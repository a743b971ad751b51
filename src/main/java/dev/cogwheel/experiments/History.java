package dev.cogwheel.experiments;

import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.experiments.agent.Answer;
import dev.cogwheel.experiments.report.Trial;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.store.Table;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One Experiment's runs, in its table. */
final class History {
    private static final String VERSION = "1";
    private static final int KEPT_RUNS = 10;

    /** In characters. */
    static final long BUDGET = 48 << 20;

    private static final String HEADER = "r/";
    private static final String BLOCK = "b/";
    private static final String DEFINITION = "d/";
    private static final String TRANSCRIPT = "x/";
    private static final String HEARD = "h/";

    /** The single values. The last three repeat the spec, so that a report needs nothing but the table. */
    enum Fact {
        VERSION,
        REQUEST,
        REFRESHED,
        FIRST_BASELINE,
        PIN,
        BASELINE_VARIANT,
        GATE
    }

    /**
     * A run's trials.
     *
     * @param damage where its chain is broken
     */
    record Records(List<Trial> trials, Chain chain, Optional<String> damage) {}

    private final Table table;
    private final long budget;
    private long size;

    History(Table table, long budget) {
        this.table = table;
        this.budget = budget;
        if (!fact(Fact.VERSION).orElse(VERSION).equals(VERSION)) {
            throw new Failure.Terminal(
                    "StoreUnreadable",
                    "a later Cogwheel stored this Experiment's runs; upgrade again, or delete and recreate it");
        }
        size = table.entries().values().stream().mapToLong(String::length).sum();
    }

    Optional<String> fact(Fact fact) {
        return table.get("m/" + Text.fold(fact.name())).filter(value -> !value.isEmpty());
    }

    void set(Fact fact, String value) {
        table.put("m/" + Text.fold(fact.name()), value);
    }

    /** Oldest first. */
    List<RunHeader> runs() {
        return table.below(HEADER).values().stream()
                .map(header -> Json.read(header, RunHeader.class))
                .toList();
    }

    Optional<RunHeader> baseline() {
        return fact(Fact.PIN).or(() -> fact(Fact.FIRST_BASELINE)).flatMap(this::run);
    }

    Optional<RunHeader> run(String id) {
        return runs().stream().filter(run -> run.id().equals(id)).findFirst();
    }

    synchronized void begin(RunHeader run, Definition definition) {
        set(Fact.VERSION, VERSION);
        put(DEFINITION + run.definition(), Json.write(definition));
        save(run);
    }

    synchronized void save(RunHeader run) {
        put(HEADER + padded(run.number()), Json.write(run));
    }

    Definition definition(RunHeader run) {
        return Json.read(table.get(DEFINITION + run.definition()).orElse(""), Definition.class);
    }

    /** What modules made of a run's inputs, by the inputs' keys. */
    Map<String, String> heard(RunHeader run) {
        Map<String, String> heard = new HashMap<>();
        table.below(hearings(run))
                .forEach((key, text) -> heard.put(key.substring(hearings(run).length()), text));
        return heard;
    }

    synchronized void keepHeard(RunHeader run, String input, String text) {
        put(hearings(run) + input, text);
    }

    synchronized Chain append(RunHeader run, Chain chain, Trial trial, @Nullable String transcript) {
        if (transcript != null) {
            put(TRANSCRIPT + trial.transcript(), transcript);
        }
        ObjectNode block = chain.next(run.id(), trial, Instant.now());
        put(blocks(run) + padded(chain.length() + 1), block.toString());
        if (size > budget) {
            prune();
        }
        return chain.after(block);
    }

    Records records(RunHeader run) {
        List<Trial> trials = new ArrayList<>();
        Chain chain = Chain.EMPTY;
        String damage = null;
        for (String text : table.below(blocks(run)).values()) {
            JsonNode block = MissingNode.getInstance();
            try {
                block = Json.read(text, JsonNode.class);
            } catch (UnreadableException _) {
                // It fails the check below.
            }
            boolean sound = damage == null
                    && chain.continuesWith(block)
                    && (chain.length() + 1 != run.blocks()
                            || block.path("hash").asText().equals(run.head()));
            if (sound) {
                trials.add(Json.convert(block.at("/payload/trial"), Trial.class));
            } else if (damage == null) {
                damage = "the chain of " + run.id() + " is broken at block " + (chain.length() + 1);
            }
            chain = chain.after(block);
        }
        if (damage == null && chain.length() < run.blocks()) {
            damage = "the chain of " + run.id() + " is broken: it ends at block " + chain.length() + " of "
                    + run.blocks();
        }
        return new Records(trials, chain, Optional.ofNullable(damage));
    }

    /** Nothing if it was dropped to save room, or is not the one that the chain names. */
    Optional<Answer> transcript(String digest) {
        return table.get(TRANSCRIPT + digest)
                .filter(text -> Text.sha256(text).equals(digest))
                .map(text -> Json.read(text, Answer.class));
    }

    /** Keeps ten runs and the baseline. Past the budget, passing transcripts go first, then failing ones, then old runs. */
    synchronized void prune() {
        List<RunHeader> runs = new ArrayList<>(runs());
        Set<String> needed = new HashSet<>(List.of(
                fact(Fact.PIN).orElse(""),
                fact(Fact.FIRST_BASELINE).orElse(""),
                runs.getLast().id()));
        runs.reversed().stream()
                .filter(run -> run.state() == RunHeader.State.COMPLETE)
                .findFirst()
                .ifPresent(run -> needed.add(run.id()));
        List<RunHeader> old = runs.stream()
                .limit(Math.max(0, runs.size() - KEPT_RUNS))
                .filter(run -> !needed.contains(run.id()))
                .toList();
        if (old.isEmpty() && size <= budget) {
            return;
        }
        old.forEach(this::drop);
        runs.removeAll(old);
        // In the order of their last use, and failing if any trial failed with it.
        SequencedMap<String, Boolean> failing = new LinkedHashMap<>();
        runs.forEach(run -> records(run)
                .trials()
                .forEach(trial -> failing.putLast(
                        TRANSCRIPT + trial.transcript(),
                        trial.verdict() == Trial.Verdict.FAILED
                                || failing.getOrDefault(TRANSCRIPT + trial.transcript(), false))));
        table.below(TRANSCRIPT).keySet().stream()
                .filter(key -> !failing.containsKey(key))
                .forEach(this::remove);
        // Well below the budget, so that the next trial does not bring this about again.
        long goal = size > budget ? budget * 3 / 4 : budget;
        for (boolean failed : List.of(false, true)) {
            failing.entrySet().stream()
                    .filter(entry -> entry.getValue() == failed)
                    .takeWhile(_ -> size > goal)
                    .forEach(entry -> remove(entry.getKey()));
        }
        runs.stream()
                .filter(run -> !needed.contains(run.id()))
                .takeWhile(_ -> size > goal)
                .forEach(this::drop);
        Set<String> definitions =
                runs().stream().map(run -> DEFINITION + run.definition()).collect(toSet());
        table.below(DEFINITION).keySet().stream()
                .filter(key -> !definitions.contains(key))
                .forEach(this::remove);
        if (size > goal) {
            // What is left is needed. It is no longer counted, and the store's own limit is the last guard.
            size = goal;
        }
    }

    private void drop(RunHeader run) {
        remove(HEADER + padded(run.number()));
        table.below(blocks(run)).keySet().forEach(this::remove);
        table.below(hearings(run)).keySet().forEach(this::remove);
    }

    private void put(String key, String value) {
        size += value.length() - table.get(key).map(String::length).orElse(0);
        table.put(key, value);
    }

    private void remove(String key) {
        size -= table.get(key).map(String::length).orElse(0);
        table.remove(key);
    }

    private static String blocks(RunHeader run) {
        return BLOCK + padded(run.number()) + "/";
    }

    private static String hearings(RunHeader run) {
        return HEARD + padded(run.number()) + "/";
    }

    private static String padded(int number) {
        return String.valueOf(100_000_000L + number).substring(1);
    }
}
