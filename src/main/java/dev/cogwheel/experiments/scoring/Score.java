package dev.cogwheel.experiments.scoring;

import java.util.List;

/**
 * The verdict on one answer.
 *
 * @param failures empty where it passed
 * @param modelGraded whether a judge decided it
 */
public record Score(List<String> failures, boolean modelGraded) {
    public Score {
        failures = List.copyOf(failures);
    }
}
