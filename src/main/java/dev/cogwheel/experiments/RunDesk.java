package dev.cogwheel.experiments;

import static java.util.Objects.requireNonNullElse;

import dev.cogwheel.experiments.report.Trial;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import java.util.List;
import java.util.Map;

/** Where the pods of one run fetch their chores and hand in their results. */
public final class RunDesk {
    /** One pod's share of what is left. */
    @io.quarkus.runtime.annotations.RegisterForReflection
    record Share(int version, Definition definition, int concurrency, List<Chore> chores, Map<String, String> heard) {
        Share {
            heard = requireNonNullElse(heard, Map.of());
        }
    }

    private final Laboratory.Active active;

    RunDesk(Laboratory.Active active) {
        this.active = active;
    }

    public String share(int index) {
        int pods = RunnerJob.pods(active.wish());
        List<Chore> chores = active.recorder().pending().stream()
                .filter(chore -> Math.floorMod(chore.position(), pods) == index)
                .toList();
        return Json.write(new Share(
                1,
                active.wish().matrix().definition,
                (active.wish().spec().concurrency() + pods - 1 - index) / pods,
                chores,
                active.recorder().heard()));
    }

    /**
     * Whether the pod should go on.
     *
     * @throws UnreadableException if the result is malformed
     */
    public boolean handIn(String result) {
        Chore.Done done = Json.read(result, Chore.Done.class);
        Trial trial = done.trial();
        boolean sound = trial != null
                && trial.verdict() != null
                && trial.failures() != null
                && (trial.verdict() == Trial.Verdict.ERRORED
                        ? !trial.failures().isEmpty()
                        : done.transcript() != null
                                && Text.sha256(done.transcript()).equals(trial.transcript()));
        if (!sound) {
            throw new UnreadableException("the result is incomplete");
        }
        return active.recorder().record(done);
    }
}
