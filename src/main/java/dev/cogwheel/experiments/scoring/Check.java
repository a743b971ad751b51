package dev.cogwheel.experiments.scoring;

import dev.cogwheel.experiments.agent.Answer;
import java.util.stream.Stream;

/** One key of a rubric that needs no judge. */
@FunctionalInterface
interface Check {
    Stream<String> failures(Answer answer);

    static Stream<String> unless(boolean holds, String failure) {
        return holds ? Stream.empty() : Stream.of(failure);
    }
}
