package dev.cogwheel.github;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cogwheel.net.Reply;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.testing.Local;
import dev.cogwheel.testing.github.FakeGitHub;
import dev.cogwheel.testing.github.FakeRepository;
import java.io.IOException;
import java.net.http.HttpHeaders;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LimitsTest {
    private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

    private Instant now = START;

    private static Reply reply(int status, String message, String... headers) {
        Map<String, List<String>> fields = new HashMap<>();
        for (int i = 0; i < headers.length; i += 2) {
            fields.put(headers[i], List.of(headers[i + 1]));
        }
        return new Reply(
                status,
                HttpHeaders.of(fields, (_, _) -> true),
                ("{\"message\": \"" + message + "\"}").getBytes(UTF_8),
                false);
    }

    private long secondsToWait(Runnable attempt) {
        try {
            attempt.run();
            return 0;
        } catch (Failure.Wait wait) {
            return Duration.between(now, wait.until()).toSeconds();
        }
    }

    @Test
    void retryAfterComesFirstThenTheReset() {
        String reset = String.valueOf(START.getEpochSecond() + 900);
        assertThat(secondsToWait(() -> new RateLimit(() -> now)
                        .note(reply(
                                429,
                                "",
                                "retry-after",
                                "7",
                                "x-ratelimit-remaining",
                                "0",
                                "x-ratelimit-reset",
                                reset))))
                .isEqualTo(7);
        assertThat(secondsToWait(() -> new RateLimit(() -> now)
                        .note(reply(403, "", "x-ratelimit-remaining", "0", "x-ratelimit-reset", reset))))
                .isEqualTo(900);
        assertThat(secondsToWait(
                        () -> new RateLimit(() -> now).note(reply(403, "Resource not accessible by integration"))))
                .isZero();
    }

    @Test
    void aLimitThatNamesNoTimeDoublesFromAMinute() {
        RateLimit limit = new RateLimit(() -> now);
        for (long expected : List.of(60L, 120L, 240L)) {
            assertThat(secondsToWait(() -> limit.note(reply(403, "You have exceeded a secondary rate limit"))))
                    .isEqualTo(expected);
            assertThat(secondsToWait(limit::check)).isEqualTo(expected);
            now = now.plusSeconds(expected);
            limit.check();
            limit.note(reply(200, ""));
        }
    }

    @Test
    void aCrowdOfWritersStaysUnderBothLimitsAndAllGetThrough() {
        WritePacer pacer = new WritePacer(new WritePace(60, 450), () -> now);
        PriorityQueue<Map.Entry<Instant, String>> due = new PriorityQueue<>(Map.Entry.comparingByKey());
        IntStream.range(0, 1000).forEach(i -> due.add(Map.entry(START, "writer " + i)));
        List<Instant> writes = new ArrayList<>();
        int attempts = 0;
        for (; !due.isEmpty(); attempts++) {
            Map.Entry<Instant, String> next = due.remove();
            now = next.getKey();
            try {
                writes.add(now.plus(pacer.takeTurn(next.getValue())));
            } catch (Failure.Wait wait) {
                due.add(Map.entry(wait.until(), next.getValue()));
            }
        }
        IntStream.range(1, 1000)
                .forEach(i -> assertThat(writes.get(i))
                        .isAfterOrEqualTo(writes.get(i - 1).plusSeconds(1)));
        IntStream.range(450, 1000)
                .forEach(i -> assertThat(writes.get(i))
                        .isAfterOrEqualTo(writes.get(i - 450).plusSeconds(3600)));
        assertThat(writes.getLast()).isBefore(START.plusSeconds(2 * 3600 + 120));
        assertThat(attempts).isLessThan(3000);
    }

    @Test
    void theLibraryNeverSendsAPostTwice() throws IOException {
        try (FakeGitHub github = new FakeGitHub()) {
            github.user("bot", "token");
            FakeRepository repository = github.repository("acme/infra");
            repository.on("POST", "/issues").always().performThenDropConnection();
            var library = Library.over(github.url(), Local.network().trusting("")::send, () -> "Bearer token")
                    .getRepository("acme/infra");
            assertThatThrownBy(() -> library.createIssue("Once").create())
                    .matches(e -> e instanceof Failure failure && GitHubClient.outcomeUnknown(failure));
            assertThat(repository.issues()).hasSize(1);
        }
    }
}
