package dev.cogwheel.github;

import dev.cogwheel.net.Reply;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.text.Text;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;
import java.util.OptionalLong;

/** What GitHub has said of one credential's limits. While one is in force, nothing is sent and nothing sleeps. */
final class RateLimit {
    private static final Duration FIRST_PAUSE = Duration.ofMinutes(1);
    private static final Duration LONGEST_PAUSE = Duration.ofHours(1);

    private final InstantSource clock;
    private Instant pausedUntil = Instant.EPOCH;
    private int refusals;
    private long remaining;
    private long quota;
    private int spareInFlight;
    private Instant reset = Instant.EPOCH;

    RateLimit(InstantSource clock) {
        this.clock = clock;
    }

    synchronized void check() {
        if (paused()) {
            throw pause();
        }
    }

    synchronized boolean paused() {
        return clock.instant().isBefore(pausedUntil);
    }

    /** The requests left in the current hour, where GitHub has told. */
    synchronized OptionalLong remaining() {
        return clock.instant().isBefore(reset) ? OptionalLong.of(remaining) : OptionalLong.empty();
    }

    synchronized void takeSpare() {
        if (remaining().isPresent() && remaining - spareInFlight <= quota / 5) {
            // Requests in flight may yet turn out to be free.
            Instant until = remaining > quota / 5 ? clock.instant().plusSeconds(1) : reset;
            throw new Failure.Wait(
                    "RateLimited",
                    "the last fifth of the quota is kept for issues, so reading pauses until " + reset,
                    until);
        }
        spareInFlight++;
    }

    synchronized void spareAnswered() {
        spareInFlight--;
    }

    /** Learns from a reply, and fails if it is a refusal for rate. */
    synchronized void note(Reply reply) {
        Optional<Long> left = reply.number("x-ratelimit-remaining");
        Optional<Instant> resetAt = reply.number("x-ratelimit-reset").map(Instant::ofEpochSecond);
        if (left.isPresent() && resetAt.isPresent()) {
            // Replies overtake each other, and within an hour the count only falls.
            remaining = resetAt.get().equals(reset) ? Math.min(remaining, left.get()) : left.get();
            quota = reply.number("x-ratelimit-limit").orElse(0L);
            reset = resetAt.get();
        }
        boolean exhausted = left.equals(Optional.of(0L));
        Optional<Long> retryAfter = reply.number("retry-after");
        boolean limited = reply.status() == 429
                || (reply.status() == 403 && (exhausted || retryAfter.isPresent() || saysLimited(reply)));
        Instant now = clock.instant();
        if (!limited) {
            // Reads go on succeeding under a limit on writes, so only a quiet hour ends the doubling.
            refusals = now.isAfter(pausedUntil.plus(LONGEST_PAUSE)) ? 0 : refusals;
            return;
        }
        if (!paused()) {
            Instant told = retryAfter
                    .map(now::plusSeconds)
                    .or(() -> resetAt.filter(_ -> exhausted))
                    .orElseGet(() -> now.plus(FIRST_PAUSE.multipliedBy(1L << Math.min(refusals++, 6))));
            long seconds = told.plusMillis(999).getEpochSecond();
            pausedUntil = Instant.ofEpochSecond(Math.clamp(
                    seconds, now.getEpochSecond() + 1, now.plus(LONGEST_PAUSE).getEpochSecond() + 1));
        }
        throw pause();
    }

    /** Some secondary limits differ from a lack of permission in their message alone. */
    private static boolean saysLimited(Reply reply) {
        String message = Text.fold(Replies.complaint(reply));
        return message.contains("rate limit")
                || message.contains("abuse")
                || reply.header("gh-limited-by").isPresent();
    }

    private Failure pause() {
        return new Failure.Wait(
                "RateLimited", "GitHub's rate limit pauses this credential until " + pausedUntil, pausedUntil);
    }
}
