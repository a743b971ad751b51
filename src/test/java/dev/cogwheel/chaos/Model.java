package dev.cogwheel.chaos;

import static java.util.Objects.requireNonNullElse;

import dev.cogwheel.testing.model.FakeModel;
import dev.cogwheel.testing.model.Say;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;

/** A model whose every answer is unique, so that a record can be traced to the request that it came from. */
final class Model implements AutoCloseable {
    static final String RUDE = "Be rude.";

    private static final Duration THINKING = Duration.ofMillis(150);

    private final FakeModel server = new FakeModel();
    private final Map<String, String> promptsByAnswer = new ConcurrentHashMap<>();
    private final AtomicInteger serial = new AtomicInteger();
    private final AtomicReference<UnaryOperator<Say>> fault = new AtomicReference<>();

    Model() {
        server.behave(asked -> {
            think(THINKING);
            String answer = (asked.system().equals(RUDE) ? "No" : asked.prompt()) + " #" + serial.incrementAndGet();
            promptsByAnswer.put(answer, asked.prompt());
            return requireNonNullElse(fault.getAndSet(null), UnaryOperator.<Say>identity())
                    .apply(Say.text(answer));
        });
    }

    URI url() {
        return server.url();
    }

    Optional<String> promptOf(String answer) {
        return Optional.ofNullable(promptsByAnswer.get(answer));
    }

    /** Changes the next reply, and says whether there was one. */
    boolean spoilNextReply(UnaryOperator<Say> change) {
        fault.set(change);
        Injector.awaitHit(() -> fault.get() == null);
        return fault.getAndSet(null) == null;
    }

    static void think(Duration time) {
        try {
            Thread.sleep(time);
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        server.close();
    }
}
