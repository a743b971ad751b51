package dev.cogwheel.server;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Decides whether this process is the one that acts. */
interface Election {
    /** One candidacy. Closing it withdraws, and hands over if it was won. */
    record Term(CompletableFuture<?> won, CompletableFuture<?> lost, Runnable withdraw) implements AutoCloseable {
        @Override
        public void close() {
            withdraw.run();
        }
    }

    Term stand();

    /** Whether no other process can be leading at this moment. */
    boolean leading();

    /** Whether this process has reached the place where the election is held. */
    boolean reachable();

    /** HOST:PORT of the main port of the process that leads, where that is another one. */
    Optional<String> leaderAddress();

    final class Unopposed implements Election {
        @Override
        public Term stand() {
            return new Term(CompletableFuture.completedFuture(null), new CompletableFuture<>(), () -> {});
        }

        @Override
        public boolean leading() {
            return true;
        }

        @Override
        public boolean reachable() {
            return false;
        }

        @Override
        public Optional<String> leaderAddress() {
            return Optional.empty();
        }
    }
}
