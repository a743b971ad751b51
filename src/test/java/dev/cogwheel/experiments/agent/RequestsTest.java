package dev.cogwheel.experiments.agent;

import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cogwheel.api.ModelTarget;
import dev.cogwheel.net.Reply;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.testing.model.Say;
import java.net.http.HttpHeaders;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RequestsTest extends AgentFixture {
    private static final String QUOTA =
            json("{'error':{'code':'insufficient_quota','message':'You exceeded your current quota'}}");

    @ParameterizedTest
    @ValueSource(ints = {408, 409, 429, 500, 503, 529})
    void retries(int status) {
        assertThat(ask(ModelTarget.Provider.ANTHROPIC, Say.error(status, "busy"), Say.text("42"))
                        .content())
                .isEqualTo("42");
    }

    @Test
    void retriesErrorsInsideA200AndBrokenConnections() {
        assertThat(ask(
                                ModelTarget.Provider.ANTHROPIC,
                                Say.raw(200, json("{'type':'error','error':{'type':'overloaded_error'}}")),
                                Say.hangUp(),
                                Say.text("42"))
                        .content())
                .isEqualTo("42");
        assertThat(ask(
                                ModelTarget.Provider.OPEN_AI,
                                Say.raw(200, json("{'choices':[{'message':{},'error':{'code':502}}]}")),
                                Say.text("42"))
                        .content())
                .isEqualTo("42");
    }

    @ParameterizedTest
    @CsvSource({
        "401, ModelRefused",
        "402, ModelRefused",
        "403, ModelRefused",
        "404, ModelRefused",
        "400, RequestRejected",
        "413, RequestRejected"
    })
    void doesNotRetry(int status, String reason) {
        script(Say.error(status, "no\nway for " + KEY + "x".repeat(1000)));
        Agent agent = agent(ModelTarget.Provider.OPEN_AI, "");
        fails(() -> agent.ask(QUESTION), Failure.Terminal.class, reason, status + ": no way for [credential]");
        assertThat(model.requests()).hasSize(1);
        assertThatThrownBy(() -> agent.ask(QUESTION))
                .message()
                .startsWith("spec.target at ")
                .hasSizeLessThan(400);
    }

    @Test
    void tellsAnEmptyPurseFromThrottling() {
        fails(
                () -> ask(ModelTarget.Provider.OPEN_AI, Say.raw(429, QUOTA)),
                Failure.Terminal.class,
                "ModelRefused",
                "current quota");
        fails(
                () -> ask(ModelTarget.Provider.OPEN_AI, Say.raw(200, json("{'error':{'code':401,'message':'Who?'}}"))),
                Failure.Terminal.class,
                "ModelRefused",
                "Who?");
        fails(
                () -> ask(ModelTarget.Provider.ANTHROPIC, Say.error(429, "You reached your spend limit")),
                Failure.Terminal.class,
                "ModelRefused",
                "spend limit");
        assertThat(ask(
                                ModelTarget.Provider.OPEN_AI,
                                Say.raw(429, QUOTA, "apim-request-id", "1"),
                                Say.raw(429, QUOTA, "retry-after", "0"),
                                Say.text("42"))
                        .content())
                .isEqualTo("42");
    }

    @Test
    void givesUpOnAnOutage() {
        Agent agent = agent(
                target(ModelTarget.Provider.OPEN_AI, ""),
                1,
                new Patience(Duration.ofMillis(2), Duration.ofMillis(50), Duration.ofMillis(50)));
        script(Say.raw(502, "<h1>Bad gateway</h1>"));
        fails(() -> agent.ask(QUESTION), Failure.Transient.class, "ModelUnavailable", "Bad gateway");
        script(Say.error(429, "Slow down"));
        fails(() -> agent.ask(QUESTION), Failure.Transient.class, "RateLimited", "Slow down");
    }

    @Test
    void doesNotRetryATimeoutOrAReplyThatItCannotUse() {
        model.behave(_ -> after(new CountDownLatch(1), Say.text("late")));
        fails(
                () -> agent(ModelTarget.Provider.OPEN_AI, "'timeout':'1s'").ask(QUESTION),
                Failure.Transient.class,
                "NoReply",
                "within 1s");
        eventually(() -> assertThat(model.requests()).hasSize(1));
        fails(
                () -> ask(ModelTarget.Provider.OPEN_AI, Say.text("x".repeat(8 << 20))),
                Failure.Transient.class,
                "NoReply",
                "passes the limit");
        fails(
                () -> ask(ModelTarget.Provider.OPEN_AI, Say.raw(200, "<html>")),
                Failure.Transient.class,
                "ModelUnavailable",
                "<html>");
        assertThat(model.requests()).hasSize(3);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "retry-after | 2 | 2000",
                "retry-after-ms | 12.4 | 12",
                "retry-after | Mon, 21 Dec 2026 10:00:07 GMT | 7000",
                "retry-after | Mon, 21 Dec 2026 09:00:00 GMT | 0",
                "retry-after | soon | -1"
            })
    void readsRetryAfter(String header, String value, long millis) {
        HttpHeaders headers = HttpHeaders.of(
                Map.of(header, List.of(value), "date", List.of("Mon, 21 Dec 2026 10:00:00 GMT")), (_, _) -> true);
        assertThat(RetryAfter.of(new Reply(429, headers, new byte[0], false))
                        .map(Duration::toMillis)
                        .orElse(-1L))
                .isEqualTo(millis);
    }

    @Test
    void waitsAsAskedAndLeavesThatOutOfTheLatency() {
        long start = System.nanoTime();
        Answer answer =
                ask(ModelTarget.Provider.OPEN_AI, Say.error(503, "busy", "retry-after-ms: 200"), Say.text("42"));
        assertThat(Duration.ofNanos(System.nanoTime() - start).toMillis() - answer.latencyMillis())
                .isGreaterThanOrEqualTo(200);
    }

    @Test
    void a429PausesOtherCallersToo() {
        script(Say.error(429, "Slow down", "retry-after", "3600"), Say.text("42"));
        Agent agent = agent(
                target(ModelTarget.Provider.OPEN_AI, ""),
                4,
                new Patience(Duration.ofMillis(2), Duration.ZERO, Duration.ofMillis(300)));
        long start = System.nanoTime();
        fails(() -> agent.ask(QUESTION), Failure.Transient.class, "RateLimited", "Slow down");
        assertThat(agent.ask(QUESTION).content()).isEqualTo("42");
        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThanOrEqualTo(Duration.ofMillis(300));
    }

    @ParameterizedTest
    @ValueSource(ints = {200, 429, 503})
    void endsWhenInterrupted(int status) throws Exception {
        model.behave(_ -> status == 200
                ? after(new CountDownLatch(1), Say.text("late"))
                : Say.error(status, "busy", "retry-after", "19"));
        Agent agent = agent(ModelTarget.Provider.OPEN_AI, "");
        CompletableFuture<Boolean> stillInterrupted = new CompletableFuture<>();
        Thread caller = Thread.startVirtualThread(() -> {
            fails(() -> agent.ask(QUESTION), Failure.Transient.class, "NoReply", "stopped");
            stillInterrupted.complete(Thread.currentThread().isInterrupted());
        });
        eventually(() -> assertThat(model.requests()).hasSize(1));
        caller.interrupt();
        assertThat(stillInterrupted.get(10, TimeUnit.SECONDS)).isTrue();
    }
}
