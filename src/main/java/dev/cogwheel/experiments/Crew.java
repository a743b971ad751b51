package dev.cogwheel.experiments;

import java.util.Optional;

/** Who does a step's chores: threads of this process, or pods. */
interface Crew extends AutoCloseable {
    /** Returns when the recorder wants no more. */
    void work(Recorder recorder) throws InterruptedException;

    /** Why nothing is happening, if that is known. */
    default Optional<String> obstacle() {
        return Optional.empty();
    }

    /** Ends what would outlive this process, because nobody is to resume it. */
    default void dismiss() {}

    @Override
    default void close() {}

    record Threads(Bench bench) implements Crew {
        @Override
        public void work(Recorder recorder) throws InterruptedException {
            bench.work(recorder.pending(), recorder.heard(), recorder::record);
        }

        @Override
        public void close() {
            bench.close();
        }
    }
}
