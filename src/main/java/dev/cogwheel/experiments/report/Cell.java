package dev.cogwheel.experiments.report;

import dev.cogwheel.experiments.agent.Answer;
import dev.cogwheel.experiments.scoring.Tally;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The trials of one variant on one task.
 *
 * @param regressed a regression names it
 */
record Cell(String variant, String task, List<Attempt> trials, List<Attempt> retries, boolean regressed) {
    record Attempt(Trial trial, Optional<Answer> answer) {
        /** How the answer ended, where that was not as it should. */
        Optional<String> ending() {
            return answer.flatMap(given -> switch (given.ending()) {
                case COMPLETE -> Optional.empty();
                case TRUNCATED -> Optional.of("truncated");
                case REFUSED -> Optional.of("refused");
                case OUT_OF_TURNS -> Optional.of("out of turns");
            });
        }
    }

    Tally tally() {
        return tally(trials);
    }

    static Tally tally(List<Attempt> attempts) {
        return attempts.stream().map(attempt -> attempt.trial().tally()).reduce(Tally.NONE, Tally::plus);
    }

    int errored() {
        return trials.size() - tally().total();
    }

    boolean modelGraded() {
        return trials.stream().anyMatch(attempt -> attempt.trial().modelGraded());
    }

    List<String> endings() {
        return trials.stream()
                .flatMap(attempt -> attempt.ending().stream())
                .distinct()
                .toList();
    }

    Stream<Attempt> attempts() {
        return Stream.concat(trials.stream(), retries.stream());
    }

    boolean needsALook() {
        return regressed || tally().passed() < trials.size() || !endings().isEmpty() || !retries.isEmpty();
    }

    /** The first failed check, or else the first error. */
    String complaint() {
        return Stream.of(Trial.Verdict.FAILED, Trial.Verdict.ERRORED)
                .flatMap(verdict -> trials.stream().map(Attempt::trial).filter(trial -> trial.verdict() == verdict))
                .flatMap(trial -> trial.failures().stream())
                .findFirst()
                .orElse("");
    }

    /** All that its rate does not tell. */
    List<String> marks() {
        List<String> marks = new ArrayList<>();
        if (regressed) {
            marks.add("regressed");
        }
        if (tally().flaky()) {
            marks.add("flaky");
        }
        if (errored() > 0) {
            marks.add(errored() + " errored");
        }
        marks.addAll(endings());
        if (modelGraded()) {
            marks.add("model-graded");
        }
        if (!retries.isEmpty()) {
            marks.add("retries: " + Words.retries(retries));
        }
        return marks;
    }
}
