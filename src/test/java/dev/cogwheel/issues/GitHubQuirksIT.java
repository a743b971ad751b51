package dev.cogwheel.issues;

import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.api.CommonStatus;
import dev.cogwheel.api.IssueSetStatus;
import dev.cogwheel.testing.Scene;
import dev.cogwheel.testing.github.FakeRepository;
import dev.cogwheel.testing.github.IssueView;
import dev.cogwheel.testing.github.Request;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** GitHub's limits and moods, and what Cogwheel spends on it. */
class GitHubQuirksIT {
    @RegisterExtension
    final Scene scene = new Scene();

    @Test
    void convergedSetsShareOneFreeListingAndWriteNothing() {
        IntStream.range(0, 130).forEach(i -> scene.repository.open("maintainer", "Old " + i, null));
        List<String> names = IntStream.range(0, 10).mapToObj(i -> "set-" + i).toList();
        names.forEach(name -> scene.apply(name, "items: [{id: A}]"));
        names.forEach(name -> scene.await(name, "Synced"));
        scene.awaitListings(3);
        eventually(() -> assertThat(scene.events()).hasSize(10));
        Supplier<List<String>> versions = () -> names.stream()
                .map(name -> scene.get(name).getMetadata().getResourceVersion())
                .toList();
        List<String> before = versions.get();
        int quota = scene.account.quotaUsed();
        int seen = scene.repository.requests().size();

        scene.awaitListings(6);
        List<Request> idle = scene.repository.requests().stream().skip(seen).toList();
        assertThat(idle).allMatch(request -> request.status() == 304);
        // A listing serves for half an interval, however many sets ask.
        assertThat(Duration.between(idle.getFirst().at(), idle.getLast().at()))
                .isGreaterThan(Duration.ofMillis(250L * (idle.size() - 2)));
        assertThat(scene.account.quotaUsed()).isEqualTo(quota);
        assertThat(versions.get()).isEqualTo(before);
        assertThat(scene.events()).hasSize(10);
    }

    @Test
    void anEditBuriedUnderAPageOfOthersIsFound() {
        scene.converge("set", "items: [{id: A}]\ninterval: 1h");
        scene.repository.edit(1, issue -> issue.title("Edited"));
        IntStream.range(0, 150).forEach(i -> scene.repository.openPullRequest("maintainer", "Pull " + i, ""));
        scene.converge("set", "items: [{id: A}]\ninterval: 2h");
        assertThat(scene.repository.issue(1).title()).isEqualTo("Fix A");
    }

    @Test
    void whatIsTooLongIsCutAndStaysCut() {
        String spec =
                "template: {title: '{{text}}', body: '{{text}}', labels: ['{{text}}', '{{list}}']}\npath: 'a,b'\nitems: [{id: A, list: 'x,y', text: "
                        + "é😀".repeat(30_000) + "}]";
        scene.converge("set", spec);
        scene.pass("set", "Synced");
        IssueView issue = scene.repository.issue(1);
        assertThat(issue.title()).endsWith("…");
        assertThat(issue.body()).contains("Cut to fit").hasSizeBetween(65_000, 65_536);
        assertThat(GoIssues.read(issue.body(), "cogwheel").orElseThrow())
                .contains("\"id\": \"A\"", "_sha256")
                .doesNotContain("text");
        assertThat(issue.labels()).hasSize(3).contains("x y");
        assertThat(scene.repository.writes()).hasSize(1);
    }

    @Test
    void droppedLabelsAreReportedAndNotSentInALoop() {
        scene.account.readOnly();
        scene.apply("set", "items: [{id: A}]");
        assertThat(scene.awaitStall("set", "ChangesDropped")).contains("labels.cogwheel:", "write access");
        scene.awaitListings(3);
        assertThat(scene.repository.writes()).hasSize(1);

        scene.account.grantPush();
        scene.await("set", "Synced");
        assertThat(scene.repository.issues())
                .singleElement()
                .matches(issue -> issue.labels().size() == 1);
    }

    @Test
    void oneRefusedItemBlocksNoOtherAndIsNotReportedAsApplied() {
        String template = "template: {title: '{{id}}', assignees: ['{{who}}']}\n";
        scene.converge("set", template + "items: [{id: Old, who: null}]");
        scene.apply("set", template + "items: [{id: A, who: nobody-here}, {id: B, who: ''}]");
        assertThat(scene.awaitStall("set", "IssueRejected")).startsWith("A: ").contains("422", "nobody-here");
        IssueSetStatus status = scene.get("set").status();
        assertThat(scene.repository.openIssues()).extracting(IssueView::title).containsExactly("B");
        assertThat(status.sync).isEqualTo(CommonStatus.Sync.OUT_OF_SYNC);
        assertThat(status.plan.actions())
                .singleElement()
                .satisfies(action -> assertThat(action.error()).contains("422"));
        scene.awaitListings(3);
        List<Request> refused = scene.repository.writes().stream()
                .filter(request -> request.status() == 422)
                .toList();
        assertThat(refused.stream().skip(1))
                .as("tried again only slowly")
                .allMatch(again -> again.at().isAfter(refused.getFirst().at().plusSeconds(9)));
    }

    @Test
    void failingWritesBackOffAndStarveNoOther() throws IOException {
        scene.startOperator("--github-writes-per-minute", "120");
        List<String> items =
                IntStream.range(0, 14).mapToObj(i -> "{id: " + i + "}").toList();
        items.forEach(item -> scene.repository.open(
                "go-bot", "Old", GoIssues.body("", "cogwheel", item.replace("id", "\"id\"")), "cogwheel:p"));
        scene.repository.on("PATCH", "/issues/([1-9]|1[0-3])").always().answer(502, "Bad Gateway");
        scene.apply("set", "path: p\nitems: " + items);
        eventually(() -> assertThat(scene.repository.issue(14).title()).isEqualTo("Fix 13"));
        assertThat(scene.events()).anyMatch(event -> event.startsWith("Warning GitHubUnavailable"));
    }

    @Test
    void aWriteThatIsHiddenBehind404StallsAndHoldsNoDeletion() {
        scene.converge("set", "items: [{id: A}]");
        scene.repository.on("PATCH", ".*").always().answer(404, "Not Found");
        scene.apply("set", "items: []");
        scene.awaitStall("set", "Forbidden");
        scene.delete("set");
    }

    @Test
    void aDeletedIssueIsOpenedAgainAndATransferredOneIsNot() {
        FakeRepository elsewhere = scene.stage.github().repository(scene.repositoryName + "-elsewhere");
        scene.converge("set", "items: [{id: A}, {id: B}, {id: C}]");
        scene.repository.delete(1);
        scene.repository.transfer(2, elsewhere);
        scene.repository.transferOutOfSight(3);
        IssueSetStatus status = scene.pass("set", "Synced");
        assertThat(status.issues)
                .extracting(issue -> issue.key() + issue.number() + issue.state())
                .containsExactly("A4OPEN", "B2TRANSFERRED", "C3TRANSFERRED");
        assertThat(status.issues.get(1).url()).contains("-elsewhere");
        scene.converge("set", "items: [{id: B, more: 1}]");
        scene.delete("set");
        assertThat(elsewhere.writes()).isEmpty();
        assertThat(scene.repository.issues()).hasSize(1);
    }

    @Test
    void aTransferFoundOnlyAtTheWriteTouchesNothing() {
        FakeRepository elsewhere = scene.stage.github().repository(scene.repositoryName + "-elsewhere");
        scene.converge("set", "items: [{id: A}]");
        scene.repository.on("PATCH", "/issues/1").before(() -> scene.repository.transfer(1, elsewhere));
        assertThat(scene.converge("set", "items: [{id: A, more: 1}]")
                        .issues
                        .getFirst()
                        .state())
                .isEqualTo(IssueSetStatus.State.TRANSFERRED);
        assertThat(elsewhere.issue(1).body()).doesNotContain("more");
    }

    @Test
    void aRenamedRepositoryIsFollowed() {
        scene.converge("set", "items: [{id: A}]");
        scene.repository.rename(scene.repositoryName + "-new");
        eventually(() -> assertThat(scene.get("set").status().repository.name()).endsWith("-new"));
        scene.converge("set", "items: [{id: A, more: 1}, {id: B}]");
        scene.converge(
                "set",
                "items: [{id: B}]\ngithub: {repository: " + scene.repository.fullName()
                        + ", secretRef: {name: github}}");
        assertThat(scene.repository.issues()).extracting(IssueView::open).containsExactly(false, true);
    }

    @ParameterizedTest
    @ValueSource(strings = {"RepositoryArchived", "IssuesDisabled"})
    void anUnwritableRepositoryStallsUntilTheSpecChanges(String reason) {
        Consumer<Boolean> unwritable = on -> scene.repository
                .archived(on && reason.equals("RepositoryArchived"))
                .hasIssues(!on || !reason.equals("IssuesDisabled"));
        scene.repository.on("POST", "/issues").before(() -> unwritable.accept(true));
        scene.apply("set", "items: [{id: A}, {id: B}]\ninterval: 1h");
        assertThat(scene.awaitStall("set", reason)).contains(scene.repositoryName);
        scene.pass("set", reason);
        assertThat(scene.repository.writes()).hasSize(1);
        unwritable.accept(false);
        assertThat(scene.converge("set", "items: [{id: A}]\ninterval: 1h").open).isEqualTo(1);
    }

    @Test
    void aMissingRepositoryStalls() {
        scene.repository.remove();
        scene.apply("set", "items: [{id: A}]");
        assertThat(scene.await("set", "RepositoryNotFound").health).isEqualTo(CommonStatus.Health.MISSING);
    }

    @ParameterizedTest
    @ValueSource(ints = {403, 429})
    void aRateLimitPausesTheCredentialAndSaysUntilWhen(int status) {
        scene.repository
                .on("POST", "/issues")
                .answer(status, "You have exceeded a secondary rate limit.", "retry-after", "8");
        scene.apply("set", "items: [{id: A}]");
        String message = Scene.ready(scene.await("set", "RateLimited")).message();
        Instant until = Instant.parse(message.substring(message.lastIndexOf(' ') + 1));
        scene.converge("other", "items: [{id: B}]");
        scene.await("set", "Synced");
        assertThat(scene.repository.requests().stream()
                        .dropWhile(request -> request.status() != status)
                        .skip(1))
                .allMatch(request -> !request.at().isBefore(until));
        assertThat(scene.repository.issues()).hasSize(2);
    }

    @Test
    void setsThatWaitForQuotaHoldNoThread() {
        scene.account.quota(0, Instant.now().plusSeconds(3000));
        IntStream.range(0, 40).forEach(i -> scene.apply("set-" + i, "items: [{id: A}]\ninterval: 1h"));
        IntStream.range(0, 40).forEach(i -> scene.await("set-" + i, "RateLimited"));
        assertThat(scene.repository.requests()).hasSize(1);

        scene.stage.github().user("second-" + scene.login, "second-" + scene.token);
        scene.secret(
                "github",
                Map.of(
                        "token",
                        "second-" + scene.token,
                        "url",
                        scene.stage.github().url().toString()));
        assertThat(scene.pass("set-0", "Synced").open).isEqualTo(1);
    }

    @Test
    void writesArePacedAcrossSets() throws IOException {
        scene.startOperator("--github-writes-per-minute", "60", "--github-writes-per-hour", "4");
        scene.converge("first", "items: [{id: A}]");
        scene.converge("second", "items: [{id: A}, {id: B}]");
        scene.apply("third", "items: [{id: A}, {id: B}]");
        IssueSetStatus status = scene.await("third", "WritesPaced");
        assertThat(status.plan.creates()).isEqualTo(1);
        assertThat(status.unconfirmedCreates).isEmpty();
        List<Request> writes = scene.repository.writes();
        assertThat(writes).hasSize(4);
        assertThat(Duration.between(writes.getFirst().at(), writes.getLast().at()))
                .isGreaterThan(Duration.ofMillis(1500));
    }
}
