package dev.cogwheel.reconcile;

import dev.cogwheel.api.CommonStatus;
import java.util.List;

/** One observation of one resource, and what follows from it. */
public interface Pass<S extends CommonStatus, A extends Action> {
    /** A pure function of the spec and the observation. */
    Plan<A> plan();

    /**
     * Notes in status what must be known after a crash in the middle of these actions.
     *
     * @return whether that status must be stored before the first of them
     */
    boolean prepare(List<A> actions, S status);

    /**
     * Carries out one action.
     *
     * @throws Failure where it was not carried out, or not for certain
     */
    Applied apply(A action);

    /** Fills the kind's own status fields from what is now known, and judges it. */
    Verdict report(S status);

    /** What the observation found that deserves a warning, and is no failure. */
    List<Notice> notices();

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

        record Troubled(Failure failure) implements Verdict {}
    }
}
