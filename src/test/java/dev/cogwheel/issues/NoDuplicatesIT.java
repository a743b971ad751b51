package dev.cogwheel.issues;

import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.api.IssueSetStatus;
import dev.cogwheel.testing.Operator;
import dev.cogwheel.testing.Scene;
import dev.cogwheel.testing.github.Fault;
import dev.cogwheel.testing.github.IssueView;
import dev.cogwheel.testing.github.Request;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class NoDuplicatesIT {
    private static final Duration WORST_LAG = Duration.ofSeconds(30);

    @RegisterExtension
    final Scene scene = new Scene();

    @Test
    void aLostReplyIsWaitedOutWhileOtherItemsGoOn() {
        scene.repository.listingLag(WORST_LAG).on("POST", "/issues").performThenDropConnection();
        scene.apply("set", "items: [{id: A}, {id: B}]");
        IssueSetStatus waiting = scene.await("set", "CreateUnconfirmed");
        assertThat(waiting.unconfirmedCreates).containsExactly("A");
        assertThat(waiting.issues).extracting(IssueSetStatus.TrackedIssue::key).containsExactly("B");
        assertThat(scene.await("set", "Synced").open).isEqualTo(2);
        assertThat(scene.repository.writes()).hasSize(2);
    }

    @Test
    void aCreateThatNeverHappenedIsSentAgainAfterTheLag() {
        scene.repository.on("POST", "/issues").answer(502, "Bad Gateway");
        scene.converge("set", "items: [{id: A}]");
        List<Request> creates = scene.repository.writes();
        assertThat(creates).hasSize(2);
        assertThat(Duration.between(creates.getFirst().at(), creates.getLast().at()))
                .isGreaterThan(WORST_LAG);
        assertThat(scene.repository.issues()).hasSize(1);
    }

    @Test
    void aKillBetweenTheCreateAndTheStatusWrite() throws IOException {
        Operator operator = scene.startOperator();
        CountDownLatch reply = new CountDownLatch(1);
        scene.repository.listingLag(WORST_LAG).on("POST", "/issues").performThenHold(reply);
        scene.apply("set", "items: [{id: A}]");
        eventually(() -> assertThat(scene.repository.issues()).hasSize(1));
        operator.kill();
        reply.countDown();
        scene.startOperator();
        assertThat(scene.await("set", "Synced").issues.getFirst().number()).isEqualTo(1);
        assertThat(scene.repository.writes()).hasSize(1);
    }

    @Test
    void aKillBeforeGitHubHasCarriedOutTheCreate() throws IOException {
        Operator operator = scene.startOperator();
        CompletableFuture<Void> carryOut = new CompletableFuture<>();
        Fault slow = scene.repository.on("POST", "/issues").before(carryOut::join);
        scene.apply("set", "items: [{id: A}]");
        eventually(() -> assertThat(slow.hits()).isOne());
        operator.kill();
        scene.startOperator();
        try {
            scene.await("set", "CreateUnconfirmed");
        } finally {
            carryOut.complete(null);
        }
        assertThat(scene.await("set", "Synced").open).isEqualTo(1);
        assertThat(scene.repository.writes()).hasSize(1);
    }

    @Test
    void aNewProcessReopensAnIssueThatNeitherStatusNorTheListingShows() throws IOException {
        Operator operator = scene.startOperator();
        scene.repository.listingLag(Duration.ofHours(1)).openPullRequest("person", "In between", "");
        scene.converge("set", "items: [{id: A}]");
        assertThat(scene.converge("set", "items: []").issues).isEmpty();
        operator.kill();
        scene.startOperator();
        scene.converge("set", "items: [{id: A}]");
        assertThat(scene.repository.issues()).singleElement().matches(IssueView::open);
    }

    @Test
    void aLostStatusARestartAndALaggingListingTogether() throws IOException {
        Operator operator = scene.startOperator();
        scene.repository.listingLag(WORST_LAG);
        scene.converge("set", "items: [{id: A}]");
        operator.kill();
        scene.loseStatus("set");
        scene.startOperator();
        assertThat(scene.await("set", "Synced").open).isEqualTo(1);
        assertThat(scene.repository.writes()).hasSize(1);
    }

    @Test
    void aLaggingListingUndoesNothing() {
        scene.repository.listingLag(Duration.ofSeconds(2));
        scene.converge("set", "items: [{id: A}]");
        scene.converge("set", "items: [{id: A, more: 1}]");
        scene.loseStatus("set");
        scene.awaitListings(4);
        scene.pass("set", "Synced");
        assertThat(scene.repository.writes()).extracting(Request::method).containsExactly("POST", "PATCH");
    }

    @Test
    void deletionWaitsForAnUnconfirmedCreateAndClosesIt() {
        scene.repository.listingLag(Duration.ofSeconds(5)).on("POST", "/issues").performThenAnswer(502);
        scene.apply("set", "items: [{id: A}]");
        eventually(() -> assertThat(scene.repository.issues()).hasSize(1));
        scene.delete("set");
        assertThat(scene.repository.issues()).singleElement().matches(issue -> !issue.open());
    }

    @Test
    void theLabelAndTheBlockAreRepairedWithOrWithoutStatus() {
        String spec = "items: [{id: A}, {id: B}, {id: C}]\n";
        scene.converge("set", spec);
        List<IssueView> before = scene.repository.issues();
        String label = before.getFirst().labels().getFirst();
        scene.repository.edit(1, issue -> issue.removeLabel(label).body("Wiped").title("Renamed"));
        scene.pass("set", "Synced");
        assertThat(scene.repository.issue(1).body()).isEqualTo(before.getFirst().body() + "\n\nWiped");

        scene.apply("set", spec + "suspend: true");
        scene.await("set", "Suspended");
        scene.repository.edit(2, issue -> issue.removeLabel(label).body(body -> body.replace("\"id\"", "id")));
        scene.repository.edit(3, issue -> issue.body("Wiped"));
        scene.loseStatus("set");
        assertThat(scene.await("set", "Suspended").issues).isEmpty();
        scene.converge("set", spec);
        assertThat(scene.repository.issues())
                .hasSize(3)
                .allMatch(issue -> issue.labels().contains(label)
                        && GoIssues.read(issue.body(), "cogwheel").isPresent());
        assertThat(scene.repository.issue(2).body()).isEqualTo(before.get(1).body());
    }

    @Test
    void theOldestOfDuplicatesStays() {
        scene.converge("set", "items: [{id: A}]");
        IssueView first = scene.repository.issue(1);
        scene.repository.open(
                scene.login, first.title(), first.body(), first.labels().getFirst());
        scene.pass("set", "Synced");
        assertThat(scene.repository.issues()).extracting(IssueView::open).containsExactly(true, false);
        assertThat(scene.repository.issue(2).stateReason()).isEqualTo("duplicate");
        assertThat(scene.repository.issue(2).comments())
                .singleElement()
                .asString()
                .startsWith("Duplicate of #1");

        scene.converge("set", "items: []");
        scene.converge("set", "items: [{id: A}]");
        assertThat(scene.repository.issues()).extracting(IssueView::open).containsExactly(true, false);
    }

    @Test
    void aClosingCommentIsPostedOnce() {
        scene.converge("set", "items: [{id: A}]");
        scene.repository.on("POST", "/issues/1/comments").performThenDropConnection();
        Fault failedCloses = scene.repository.on("PATCH", "/issues/1").times(2).answer(503, "Unavailable");
        scene.converge("set", "items: []\ncloseMessage: Gone.");
        assertThat(failedCloses.hits()).isEqualTo(2);
        assertThat(scene.repository.issue(1).comments()).hasSize(1);
        assertThat(scene.repository.openIssues()).isEmpty();
    }
}
