package dev.cogwheel.cli;

import java.time.Duration;

/**
 * Keeps the heap near what is in use. Java 25's serial collector grows the old generation to its maximum before it
 * collects there, which on a large machine is gigabytes of garbage.
 */
final class Heap {
    private static final long FLOOR = 64 << 20;
    private static final Duration LOOK_EVERY = Duration.ofMillis(500);

    private Heap() {}

    static void collectBeforeGrowing() {
        Thread.ofPlatform().daemon().name("heap").start(Heap::watch);
    }

    private static void watch() {
        Runtime runtime = Runtime.getRuntime();
        try {
            for (long allowed = FLOOR; ; Thread.sleep(LOOK_EVERY)) {
                if (runtime.totalMemory() > allowed) {
                    System.gc();
                    // Allowing a share more keeps the cost in proportion to the work, however much is in use.
                    allowed = Math.max(FLOOR, runtime.totalMemory() + runtime.totalMemory() / 10);
                }
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }
}
