package dev.cogwheel.experiments.cogdocs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cogwheel.api.CogdocSource;
import dev.cogwheel.api.GitHubTarget;
import dev.cogwheel.api.SecretRef;
import dev.cogwheel.github.GitHubClient;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.testing.Local;
import dev.cogwheel.testing.github.Account;
import dev.cogwheel.testing.github.FakeGitHub;
import dev.cogwheel.testing.github.FakeRepository;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class GitCogdocsTest {
    private final FakeGitHub github = new FakeGitHub();
    private final Account account = github.user("bot", "token");
    private final FakeRepository repository = github.repository("acme/infra");
    private final GitHubClient client = Local.client(github, "token");
    private final GitCogdocs cogdocs = new GitCogdocs();

    @BeforeEach
    void push() {
        repository
                .git()
                .push(Map.of(
                        "evals/e.cog.md", "---\ntype: workflow.experiment\ntasks: [a, b]\n---\n",
                        "evals/one/a.cog.md", task("A"),
                        "evals/two/b.cog.md", task("B"),
                        "evals/two/broken.cog.md", "no front matter",
                        "elsewhere/a.cog.md", task("outside")));
    }

    @AfterEach
    void close() {
        github.close();
    }

    private static String task(String prompt) {
        return "---\nvariant_class: task\ncase: {prompt: " + prompt + ", rubric: {judge: Kind}}\n---\n";
    }

    private GitCogdocs.Loaded load(String path, Instant freshSince) {
        return cogdocs.load(
                client,
                new CogdocSource(new GitHubTarget("acme/infra", new SecretRef("github")), null, path, "e"),
                freshSince);
    }

    private GitCogdocs.Loaded load() {
        return load("./evals/", Instant.MAX);
    }

    private long blobsRead() {
        return github.requests().stream()
                .filter(request -> request.path().contains("/blobs/") && request.status() == 200)
                .count();
    }

    @Test
    void onlyWhatChangedCostsQuota() {
        assertThat(load().fields().findValuesAsText("prompt")).containsExactly("A", "B");
        assertThat(blobsRead()).isEqualTo(4);
        int requests = github.requests().size();
        int quota = account.quotaUsed();
        load("./evals/", Instant.EPOCH).fields().removeAll();
        assertThat(github.requests()).hasSize(requests);
        assertThat(load().fields().path("tasks")).hasSize(2);
        assertThat(account.quotaUsed()).isEqualTo(quota);

        String commit = repository.git().push("evals/one/a.cog.md", task("Edited"));
        assertThat(load().commit()).isEqualTo(commit);
        assertThat(load().fields().findValuesAsText("prompt")).containsExactly("Edited", "B");
        assertThat(blobsRead()).isEqualTo(5);
    }

    @Test
    void aTruncatedTreeIsWalked() {
        repository.git().treeLimit(3);
        assertThat(load().fields().findValuesAsText("prompt")).containsExactly("A", "B");
    }

    @Test
    void aProblemNamesItsFileAndCostsNothingWhileItLasts() {
        repository.git().push("evals/one/a.cog.md", "---\nnever: closed");
        assertThatThrownBy(this::load)
                .isInstanceOfSatisfying(
                        Failure.Terminal.class, e -> assertThat(e.reason()).isEqualTo("InvalidCogdocs"))
                .hasMessageContainingAll("evals/e.cog.md", "evals/one/a.cog.md: no second line");
        int quota = account.quotaUsed();
        assertThatThrownBy(this::load).isInstanceOf(Failure.Terminal.class);
        assertThat(account.quotaUsed()).isEqualTo(quota);
        repository.git().push("evals/one/a.cog.md", task("Mended"));
        assertThat(load().fields().findValuesAsText("prompt")).contains("Mended");
        assertThatThrownBy(() -> load("evils", Instant.MAX)).hasMessageContaining("no folder evils");
    }

    @Test
    void anInterruptedLoadGoesOnWhereItStopped() {
        repository.on("GET", ".*/blobs/.*").after(2).answer(404, "Not Found");
        assertThatThrownBy(this::load).isInstanceOf(Failure.Transient.class);
        assertThat(load().fields().path("tasks")).hasSize(2);
        assertThat(blobsRead()).isEqualTo(4);
    }
}
