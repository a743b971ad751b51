package dev.cogwheel.issues;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.github.IssuesApi;
import dev.cogwheel.github.RepositoryName;
import dev.cogwheel.reconcile.Occasion;
import dev.cogwheel.testing.Local;
import dev.cogwheel.testing.github.Account;
import dev.cogwheel.testing.github.FakeGitHub;
import dev.cogwheel.testing.github.FakeRepository;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MirrorTest {
    @Test
    void theHourlyListingFindsADeletionAndIsFreeWhenNothingChanged() {
        try (FakeGitHub github = new FakeGitHub()) {
            Account account = github.user("bot", "token");
            FakeRepository repository = github.repository("acme/infra");
            IntStream.range(0, 150)
                    .forEach(i ->
                            repository.open("bot", "Issue", GoIssues.body("Text", "cogwheel", "{}"), "cogwheel:p"));
            AtomicReference<Instant> now = new AtomicReference<>(Instant.now());
            Mirror mirror = new Mirror(Local.client(github, "token"), new RepositoryName("acme", "infra"), now::get);
            Function<Duration, Mirror.View> later = wait -> mirror.view(
                    new Occasion(false, false, now.updateAndGet(time -> time.plus(wait)), Instant.EPOCH), false);

            assertThat(later.apply(Duration.ZERO).index().candidates(new Ownership("cogwheel", "p")))
                    .hasSize(150);
            int quota = account.quotaUsed();
            assertThat(later.apply(Duration.ofMinutes(61)).listedAt()).isEqualTo(now.get());
            assertThat(account.quotaUsed()).isEqualTo(quota);

            repository.delete(7);
            assertThat(later.apply(Duration.ofMinutes(1)).lookUp(7)).isInstanceOf(IssuesApi.Lookup.Found.class);
            assertThat(later.apply(Duration.ofMinutes(60)).lookUp(7)).isInstanceOf(IssuesApi.Lookup.Gone.class);
        }
    }
}
