package dev.cogwheel.chaos;

import dev.cogwheel.testing.github.FakeRepository;
import dev.cogwheel.testing.github.Fault;
import dev.cogwheel.testing.github.FaultBuilder;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Makes GitHub misbehave, within what the real one does. */
record GitHubFaults(FakeRepository repository, Dice dice) implements Injector.Faults {
    private static final int WORST_LAG_SECONDS = 30;

    @Override
    public boolean inject(Sort sort) throws InterruptedException {
        dice.pause(0, 800);
        return switch (sort) {
            case GITHUB_LOST_REPLY ->
                hit(
                        dice.oneIn(2)
                                ? onWrite(repository, dice).performThenDropConnection()
                                : onWrite(repository, dice).performThenAnswer(dice.pick(List.of(500, 502, 504))));
            case GITHUB_LISTING_LAG -> {
                // It lasts until the next one, and has hit once a listing has hidden a new issue.
                repository.listingLag(Duration.ofSeconds(dice.between(10, WORST_LAG_SECONDS)));
                yield hit(repository.on("POST", "/issues").before(() -> {}))
                        && hit(repository.on("GET", "/issues").before(() -> {}));
            }
            case GITHUB_SLOW_REPLY -> {
                CountDownLatch reply = new CountDownLatch(1);
                boolean hit = hit(onAny().performThenHold(reply));
                CompletableFuture.delayedExecutor(dice.between(1, 5), TimeUnit.SECONDS, Thread::startVirtualThread)
                        .execute(reply::countDown);
                yield hit;
            }
            case GITHUB_THROTTLE ->
                hit(onAny().answer(
                                dice.pick(List.of(403, 429)),
                                "You have exceeded a secondary rate limit",
                                "retry-after",
                                "1"));
            case GITHUB_FAILURE ->
                hit(
                        dice.oneIn(4)
                                ? onAny().dropConnection()
                                : onAny().answer(dice.pick(List.of(500, 502, 503)), "Server Error"));
            default -> throw new IllegalArgumentException(sort.name());
        };
    }

    /** A create as often as an update, a close or a comment. */
    static FaultBuilder onWrite(FakeRepository repository, Dice dice) {
        return switch (dice.between(1, 6)) {
            case 1, 2, 3 -> repository.on("POST", "/issues");
            case 4, 5 -> repository.on("PATCH", "/issues/\\d+");
            default -> repository.on("POST", "/issues/\\d+/comments");
        };
    }

    private FaultBuilder onAny() {
        return dice.oneIn(3)
                ? onWrite(repository, dice)
                : repository.on(
                        "GET", dice.pick(List.of("/issues", "/issues/\\d+", "/git/trees/.*", "/git/blobs/.*", ".*")));
    }

    private static boolean hit(Fault fault) {
        try (fault) {
            return Injector.awaitHit(() -> fault.hits() > 0);
        }
    }
}
