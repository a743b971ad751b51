package dev.cogwheel.experiments;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.cogwheel.experiments.RunHeader.State;
import dev.cogwheel.experiments.Step.Mode;
import dev.cogwheel.experiments.agent.Answer;
import dev.cogwheel.experiments.report.Trial;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Decides what an Experiment runs next. It only reads. */
record RunPlanner(History history, Wish wish, Instant now) {

    /** Nothing, where the Experiment is in sync, runs only on request, or is stopped. */
    Optional<Step> next(Optional<Results> lastComplete) {
        List<RunHeader> runs = history.runs();
        boolean requested =
                !wish.request().isEmpty() && !history.fact(History.Fact.REQUEST).equals(Optional.of(wish.request()));
        if (runs.isEmpty()) {
            return Optional.of(1)
                    .filter(_ -> requested || wish.spec().autoReconcile())
                    .map(number -> begin(Mode.RUN, number, number));
        }
        RunHeader last = runs.getLast();
        int number = last.number() + 1;
        boolean current = last.definition().equals(wish.matrix().digest);
        RunHeader.Stop stop = last.stop();
        if (requested) {
            // After a stop, what did get an answer is not paid for again.
            return Optional.of(
                    current && last.state() == State.STOPPED
                            ? begin(Mode.RUN_INCREMENTAL, number, last.reusesFrom())
                            : begin(Mode.RUN, number, number));
        }
        if (current && last.state() == State.RUNNING) {
            return Optional.of(work(Mode.valueOf(last.mode().toUpperCase(Locale.ROOT)), last, false));
        }
        Optional<Results> results = lastComplete.filter(complete -> current
                && complete.run().number() == last.number()
                && complete.damage().isEmpty());
        List<Slot> retries = results.filter(_ -> stop == null || stop.reason().equals(RunHeader.Stop.ERRORED))
                .map(Results::missingRetries)
                .orElse(List.of());
        if (!retries.isEmpty()) {
            return Optional.of(new Step(
                    Mode.RETRY_REGRESSION,
                    last,
                    false,
                    List.of(),
                    IntStream.range(0, retries.size())
                            .mapToObj(i ->
                                    new Chore(retries.get(i), retries.get(i).hashCode(), null, ""))
                            .toList(),
                    history.heard(last)));
        }
        if (!wish.spec().autoReconcile()) {
            return Optional.empty();
        }
        if (!current
                || last.state() == State.CANCELLED
                || (stop != null && !stop.under().equals(wish.key()))) {
            return Optional.of(begin(Mode.RUN_INCREMENTAL, number, current ? last.reusesFrom() : 0));
        }
        return refreshAt(runs).filter(due -> !due.isAfter(now)).map(_ -> begin(Mode.REFRESH_BASELINE, number, number));
    }

    /** Age counts from the end of the last run that asked everything anew, or else frequent edits would keep old answers for ever. */
    private Optional<Instant> refreshAt(List<RunHeader> runs) {
        return wish.refreshAfter()
                .map(Instant.parse(history.fact(History.Fact.REFRESHED)
                        .orElse(runs.getFirst().startedAt()))::plus);
    }

    private Step begin(Mode mode, int number, int reusesFrom) {
        return work(
                mode,
                new RunHeader(
                        number,
                        mode.word(),
                        reusesFrom,
                        wish.matrix().digest,
                        now.truncatedTo(ChronoUnit.SECONDS).toString(),
                        wish.matrix().trials(),
                        State.RUNNING,
                        null,
                        0,
                        "",
                        Map.of()),
                true);
    }

    private Step work(Mode mode, RunHeader run, boolean begins) {
        Set<Slot> recorded =
                history.records(run).trials().stream().map(Slot::of).collect(toSet());
        Map<String, String> heard = heard(run);
        Map<String, List<Trial>> earlier = earlierTrials(run, heard);
        List<Trial> reused = new ArrayList<>();
        List<Chore> chores = new ArrayList<>();
        int position = 0;
        for (Matrix.Cell cell : wish.matrix().cells()) {
            Map<Slot, Trial> known = new LinkedHashMap<>();
            // Two cells may ask the same thing; each prefers its own record.
            earlier.getOrDefault(cell.hash(), List.of()).stream()
                    .sorted(Comparator.comparing(trial -> !trial.variant().equals(cell.variant())
                            || !trial.task().equals(cell.task())))
                    .forEach(trial -> known.putIfAbsent(
                            new Slot(cell.variant(), cell.task(), trial.repeat(), trial.retry()), trial));
            for (int repeat = 0; repeat < wish.matrix().definition.repeats(); repeat++, position++) {
                Slot slot = new Slot(cell.variant(), cell.task(), repeat, false);
                Trial old = known.get(slot);
                if (recorded.contains(slot)) {
                    continue;
                }
                if (old != null && old.rubric().equals(cell.rubricHash())) {
                    reused.add(copy(old, slot, old.reusedFrom()));
                } else {
                    Optional<Answer> answer =
                            Optional.ofNullable(old).flatMap(trial -> history.transcript(trial.transcript()));
                    chores.add(new Chore(
                            slot,
                            position,
                            answer.orElse(null),
                            answer.isPresent() ? requireNonNull(old).reusedFrom() : ""));
                }
            }
            known.forEach((slot, old) -> {
                if (slot.retry() && !recorded.contains(slot) && old.rubric().equals(cell.rubricHash())) {
                    reused.add(copy(old, slot, old.reusedFrom()));
                }
            });
        }
        return new Step(mode, run, begins, reused, chores, heard);
    }

    /** For each input, the newest text that this run may take. So a full run hears everything anew. */
    private Map<String, String> heard(RunHeader run) {
        Map<String, String> heard = new HashMap<>();
        history.runs().stream()
                .filter(kept -> kept.number() >= run.reusesFrom() && kept.number() <= run.number())
                .forEach(kept -> heard.putAll(history.heard(kept)));
        heard.keySet()
                .retainAll(
                        wish.matrix().cells().stream().map(Matrix.Cell::input).collect(toSet()));
        return heard;
    }

    /** For each cell's hash, the verdicts of the newest run that has any, each naming the run that asked. */
    private Map<String, List<Trial>> earlierTrials(RunHeader run, Map<String, String> heard) {
        Map<String, List<Trial>> newest = new HashMap<>();
        for (RunHeader older : history.runs()) {
            if (older.number() >= run.reusesFrom() && older.number() < run.number()) {
                Map<String, String> heardThen = history.heard(older);
                // A module may hear the same bytes differently, and an answer belongs to the words that it got.
                Set<String> outdated = wish.matrix().cells().stream()
                        .filter(cell -> !Objects.equals(heardThen.get(cell.input()), heard.get(cell.input())))
                        .map(Matrix.Cell::hash)
                        .collect(toSet());
                newest.putAll(history.records(older).trials().stream()
                        .filter(trial -> trial.verdict() != Trial.Verdict.ERRORED && !outdated.contains(trial.cell()))
                        .map(trial -> copy(
                                trial, Slot.of(trial), trial.reusedFrom().isEmpty() ? older.id() : trial.reusedFrom()))
                        .collect(Collectors.groupingBy(Trial::cell)));
            }
        }
        return newest;
    }

    private static Trial copy(Trial old, Slot slot, String askedBy) {
        return new Trial(
                slot.variant(),
                slot.task(),
                slot.repeat(),
                slot.retry(),
                old.verdict(),
                old.failures(),
                old.modelGraded(),
                old.cell(),
                old.rubric(),
                old.transcript(),
                0,
                old.latencyMillis(),
                askedBy);
    }
}
