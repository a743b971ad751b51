package dev.cogwheel.reconcile;

import dev.cogwheel.api.CommonStatus;
import java.util.List;

/** One observation of one resource, and what follows from it. */
public interface Pass<S extends CommonStatus, A extends Action> {
    /** A pure function of the spec and the observation. */
    Plan<A> plan();

    /**
     * Gets ready for these actions, which may be none; a dry run never gets here. It notes in status what must be known
     * after a crash in the middle of them, and starts the work that runs beside the loop.
     *
     * @return whether that status must be stored before the first of them
     */
    default boolean prepare(List<A> actions, S status) {
        return false;
    }

    /**
     * Carries out one action.
     *
     * @throws Failure where it was not carried out, or not for certain
     */
    Applied apply(A action);

    /** Fills the kind's own status fields from what is now known, and judges it. */
    Verdict report(S status);

    /** What the observation found that deserves a warning, and is no failure. */
    default List<Notice> notices() {
        return List.of();
    }

    /** Whether the plan undoes somebody's change, given that the resource was Ready and its spec is the same. */
    default boolean drifted() {
        return !plan().work().isEmpty();
    }

    record Notice(String reason, String message) {}

    /** How an attempt ended that did not fail the whole pass. */
    sealed interface Applied {
        record Done(String description) implements Applied {}

        /** The thing changed after it was observed, so the action was dropped and the plan must be made again. */
        record Outdated() implements Applied {}

        /** This action failed, and the others may yet succeed. */
        record Failed(Failure failure) implements Applied {}
    }

    /** What a kind makes of its state, apart from the actions that remain. */
    sealed interface Verdict {
        record Fine(String message) implements Verdict {}

        /** Work goes on beside the loop, and wakes it. */
        record Busy(String message) implements Verdict {}

        record Troubled(Failure failure) implements Verdict {}
    }
}
