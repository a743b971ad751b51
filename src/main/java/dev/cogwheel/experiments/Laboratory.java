package dev.cogwheel.experiments;

import static java.util.stream.Collectors.joining;

import dev.cogwheel.experiments.History.Fact;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.store.Table;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One Experiment's history, and the step that is under way beside the loop. One thread directs it. */
final class Laboratory implements AutoCloseable {
    record Active(Wish wish, Step.Mode mode, Recorder recorder, Hearing hearing, Crew crew, Thread thread) {}

    private record Cached(List<Object> inputs, Results results) {}

    final History history;

    private final Table table;
    private final Runnable progressed;
    private volatile @Nullable Active active;
    private @Nullable Cached cached;

    Laboratory(Table table, Runnable progressed) {
        this.table = table;
        this.history = new History(table, History.BUDGET);
        this.progressed = progressed;
    }

    /** The step under way. One that is over still counts until its crew has left. */
    Optional<Active> active() {
        return Optional.ofNullable(active);
    }

    /** Takes over the settings that results are read under, and cancels work that no longer fits. */
    void align(Wish wish) {
        history.set(
                Fact.BASELINE_VARIANT, wish.matrix().baselineVariant(wish.spec().baselineVariant()));
        history.set(Fact.GATE, wish.spec().gateVariants() ? "true" : "");
        if (active().filter(step -> !step.wish().key().equals(wish.key())).isPresent()) {
            halt(true);
        }
        if (!wish.pin().isEmpty()
                && history.run(wish.pin())
                        .filter(run -> run.state() == RunHeader.State.COMPLETE)
                        .isEmpty()) {
            throw new Failure.Terminal(
                            "BaselineNotFound",
                            "the pinned baseline " + wish.pin() + " is no complete run that is kept; those are: "
                                    + completeRuns())
                    .checkedEachInterval();
        }
        history.set(Fact.PIN, wish.pin());
    }

    String completeRuns() {
        return history.runs().stream()
                .filter(run -> run.state() == RunHeader.State.COMPLETE)
                .map(RunHeader::id)
                .collect(joining(", "));
    }

    /** The newest complete run. It is read again only when it or its settings have changed. */
    Optional<Results> lastComplete() {
        return history.runs().reversed().stream()
                .filter(run -> run.state() == RunHeader.State.COMPLETE)
                .findFirst()
                .map(run -> {
                    List<Object> inputs = List.of(
                            run, history.baseline(), history.fact(Fact.BASELINE_VARIANT), history.fact(Fact.GATE));
                    if (cached == null || !cached.inputs().equals(inputs)) {
                        cached = new Cached(inputs, Results.of(history, run));
                    }
                    return cached.results();
                });
    }

    Optional<Step> plan(Wish wish) {
        return active != null ? Optional.empty() : new RunPlanner(history, wish, Instant.now()).next(lastComplete());
    }

    Active start(Wish wish, Step step, Hearing hearing, Crew crew) {
        if (step.begins()) {
            history.runs().stream()
                    .filter(run -> run.state() == RunHeader.State.RUNNING)
                    .forEach(run -> history.save(run.ended(
                            RunHeader.State.CANCELLED,
                            null,
                            history.records(run).chain(),
                            Map.of())));
            history.begin(step.run(), wish.matrix().definition);
            history.set(Fact.REQUEST, wish.request());
            history.prune();
            table.flush();
        }
        cached = null;
        Recorder recorder = new Recorder(history, wish, step, progressed);
        Thread thread = Thread.ofVirtual().name("run").unstarted(() -> see(wish, recorder, hearing, crew));
        Active started = new Active(wish, step.mode(), recorder, hearing, crew, thread);
        active = started;
        thread.start();
        return started;
    }

    private void see(Wish wish, Recorder recorder, Hearing hearing, Crew crew) {
        try (crew) {
            hearing.hearAll(wish.matrix().definition, recorder, progressed);
            if (!recorder.isOver()) {
                crew.work(recorder);
            }
            table.flush();
        } catch (InterruptedException _) {
            // Halted: the run stays as it is.
        } catch (RuntimeException e) {
            Failure failure = Failure.of(e);
            recorder.stop(failure.reason(), failure.getMessage());
        } finally {
            active = null;
            progressed.run();
        }
    }

    /** Cancels the trials in flight. What is recorded stays, and the run can be resumed. */
    void halt(boolean dismiss) {
        active().ifPresent(step -> {
            step.recorder().abandon();
            step.thread().interrupt();
            try {
                step.thread().join();
            } catch (InterruptedException _) {
                Thread.currentThread().interrupt();
            }
            if (dismiss) {
                step.crew().dismiss();
            }
        });
    }

    @Override
    public void close() {
        halt(false);
        table.close();
    }
}
