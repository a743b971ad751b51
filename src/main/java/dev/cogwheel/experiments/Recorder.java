package dev.cogwheel.experiments;

import static java.util.Objects.requireNonNull;

import dev.cogwheel.api.ExperimentStatus;
import dev.cogwheel.experiments.RunHeader.State;
import dev.cogwheel.experiments.RunHeader.Stop;
import dev.cogwheel.experiments.report.Trial;
import dev.cogwheel.experiments.scoring.Tally;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Takes the results of one step, from wherever they come, and ends its run. */
final class Recorder {
    private final History history;
    private final Wish wish;
    private final Runnable progressed;
    private final List<Trial> trials;
    private final SequencedMap<Slot, Chore> pending = new LinkedHashMap<>();
    private final Map<String, String> heard = new HashMap<>();
    private final CountDownLatch over = new CountDownLatch(1);
    private Breaker breaker = new Breaker(Instant.now());
    private RunHeader run;
    private Chain chain;
    private long tokens;
    private volatile boolean abandoned;

    Recorder(History history, Wish wish, Step step, Runnable progressed) {
        this.history = history;
        this.wish = wish;
        this.progressed = progressed;
        this.run = step.run();
        History.Records records = history.records(run);
        this.trials = new ArrayList<>(records.trials());
        this.chain = records.chain();
        this.tokens = trials.stream().mapToLong(Trial::tokens).sum();
        step.heard().forEach(this::keepHeard);
        step.reused().forEach(trial -> append(trial, null));
        step.chores().forEach(chore -> pending.put(chore.slot(), chore));
        records.damage().ifPresent(damage -> stop("ChainBroken", damage));
        endIfDue();
    }

    /** Whether more is wanted. A result that is recorded already, as after a pod's retry, changes nothing. */
    synchronized boolean record(Chore.Done done) {
        if (!isOver() && pending.remove(Slot.of(done.trial())) != null) {
            append(done.trial(), done.transcript());
            if (breaker.trips(done, Instant.now()) && !pending.isEmpty()) {
                stop(
                        "CircuitOpen",
                        "the run stopped after errors: "
                                + done.trial().failures().getFirst());
            }
            endIfDue();
            progressed.run();
        }
        return !isOver();
    }

    synchronized void keepHeard(String input, String text) {
        if (!isOver()) {
            history.keepHeard(run, input, text);
            heard.put(input, text);
            // The time that a module took is no outage of the model.
            breaker = new Breaker(Instant.now());
        }
    }

    synchronized Map<String, String> heard() {
        return Map.copyOf(heard);
    }

    synchronized List<Chore> pending() {
        return List.copyOf(pending.values());
    }

    synchronized ExperimentStatus.Run progress() {
        return Results.progress(run, trials);
    }

    synchronized RunHeader run() {
        return run;
    }

    boolean abandoned() {
        return abandoned;
    }

    boolean isOver() {
        return over.getCount() == 0;
    }

    boolean awaitOver(Duration time) throws InterruptedException {
        return over.await(time.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Takes no more results, and leaves the run as it is, to be resumed. */
    synchronized void abandon() {
        abandoned = true;
        over.countDown();
    }

    synchronized void stop(String reason, String message) {
        end(run.state() == State.COMPLETE ? State.COMPLETE : State.STOPPED, new Stop(reason, message, wish.key()));
    }

    private void append(Trial trial, @Nullable String transcript) {
        chain = history.append(run, chain, trial, transcript);
        trials.add(trial);
        tokens += trial.tokens();
    }

    private void endIfDue() {
        int maxTokens = wish.spec().budget().maxTokens();
        if (pending.isEmpty()) {
            finish();
        } else if (maxTokens > 0 && tokens >= maxTokens) {
            stop("BudgetExceeded", "the run has used " + tokens + " tokens, and spec.budget.maxTokens is " + maxTokens);
        } else if (trials.size() + pending.size() > wish.spec().budget().maxTrials()
                && pending.firstEntry().getKey().retry()) {
            stop(
                    "BudgetExceeded",
                    "a regression is suspected, and the " + pending.size()
                            + " retries that would confirm it pass spec.budget.maxTrials");
        }
    }

    /** A cell with no verdict says nothing, so such a run is neither a baseline nor a reason to close an issue. */
    private void finish() {
        Map<String, Map<String, Tally>> cells = Assessment.cells(trials, false);
        Optional<Trial> error = trials.stream()
                .filter(trial -> trial.verdict() == Trial.Verdict.ERRORED
                        && (trial.retry()
                                || requireNonNull(cells.get(trial.variant()))
                                                .getOrDefault(trial.task(), Tally.NONE)
                                                .total()
                                        == 0))
                .findFirst();
        if (error.isPresent() && trials.stream().allMatch(trial -> trial.verdict() == Trial.Verdict.ERRORED)) {
            stop("CircuitOpen", "every trial errored: " + error.get().failures().getFirst());
            return;
        }
        boolean ending = !isOver();
        end(
                State.COMPLETE,
                error.map(trial -> new Stop(
                                Stop.ERRORED,
                                "the task " + trial.task() + " has no answer: "
                                        + trial.failures().getFirst(),
                                wish.key()))
                        .orElse(null));
        if (ending
                && error.isEmpty()
                && history.fact(History.Fact.FIRST_BASELINE).isEmpty()) {
            history.set(History.Fact.FIRST_BASELINE, run.id());
        }
    }

    private void end(State state, @Nullable Stop stop) {
        if (isOver()) {
            return;
        }
        Map<String, Tally> variants = new TreeMap<>();
        Assessment.cells(trials, false)
                .forEach((variant, cells) -> variants.put(variant, Assessment.sum(cells.values().stream())));
        run = run.ended(state, stop, chain, variants);
        history.save(run);
        if (run.reusesFrom() == run.number()) {
            history.set(History.Fact.REFRESHED, Instant.now().toString());
        }
        over.countDown();
    }
}
