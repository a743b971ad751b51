package dev.cogwheel.paths;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.queue.Outcome;
import java.util.List;
import java.util.Optional;

/** What works on a key. It is interrupted when the work is cancelled. */
interface Handler extends AutoCloseable {
    /**
     * The queue's outcome, whose further keys are as the handler wrote them.
     *
     * @param findings nothing where the issues are to stay as they are
     */
    record Result(Outcome outcome, Optional<List<ObjectNode>> findings) {
        static Result of(Outcome outcome) {
            return new Result(outcome, Optional.empty());
        }

        static Result found(List<ObjectNode> findings) {
            return new Result(new Outcome.Done(), Optional.of(findings));
        }
    }

    /**
     * Works on one key.
     *
     * @throws Failure as a short form of an outcome that is retried
     */
    Result handle(Work work);

    @Override
    default void close() {}
}
