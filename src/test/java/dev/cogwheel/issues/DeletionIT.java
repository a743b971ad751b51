package dev.cogwheel.issues;

import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.testing.Scene;
import dev.cogwheel.testing.github.Fault;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeletionIT {
    @RegisterExtension
    final Scene scene = new Scene();

    @Test
    void closesTheIssuesEvenWithABrokenTemplate() {
        scene.converge("set", "items: [{id: A}]\nprune: false");
        scene.apply("set", "items: [{id: A}]\nprune: false\ntemplate: {title: '{{nope}}'}");
        scene.awaitStall("set", "InvalidTemplate");
        scene.repository.on("PATCH", "/issues/1").answer(500, "Oops");
        scene.delete("set");
        assertThat(scene.repository.openIssues()).isEmpty();
    }

    @Test
    void closesAnIssueThatTheListingStillShowsAsClosed() {
        scene.converge("set", "items: [{id: A}]");
        scene.converge("set", "items: []");
        // The reopening goes through unseen, and the reads that would show it fail.
        scene.repository.listingLag(Duration.ofHours(1));
        scene.repository.on("PATCH", "/issues/1").performThenDropConnection();
        try (Fault _ = scene.repository.on("GET", "/issues/1").after(1).always().answer(503, "Unavailable")) {
            scene.apply("set", "items: [{id: A}]");
            eventually(() -> assertThat(scene.repository.openIssues()).hasSize(1));
            assertThat(scene.converge("set", "items: []").open).isZero();
        }
        scene.delete("set");
        assertThat(scene.repository.openIssues()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"deletionPolicy: Orphan, Synced", "suspend: true, Suspended", "dryRun: true, Synced"})
    void leavesTheIssues(String field, String reason) {
        scene.converge("set", "items: [{id: A}]");
        scene.apply("set", "items: [{id: A}]\n" + field);
        scene.await("set", reason);
        scene.delete("set");
        assertThat(scene.repository.openIssues()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "secret, Secret github",
        "token, refused the credential",
        "repository, does not exist",
        "archived, is archived"
    })
    void endsWithAWarningWhenSomethingIsGone(String what, String warning) {
        scene.converge("set", "items: [{id: A}]\ninterval: 1h");
        switch (what) {
            case "secret" ->
                scene.client
                        .secrets()
                        .inNamespace(scene.namespace)
                        .withName("github")
                        .delete();
            case "token" -> scene.stage.github().revoke(scene.token);
            case "repository" -> scene.repository.remove();
            default -> scene.repository.archived(true);
        }
        scene.delete("set");
        eventually(() -> assertThat(scene.events())
                .anyMatch(event -> event.startsWith("Warning CleanupSkipped") && event.contains(warning)));
    }

    @Test
    void aDeletedIssueIsWarnedOfAndTheOthersClose() {
        scene.converge("set", "items: [{id: A}, {id: B}]\ninterval: 1h");
        scene.repository.delete(1);
        scene.delete("set");
        assertThat(scene.repository.openIssues()).isEmpty();
        eventually(() -> assertThat(scene.events())
                .anyMatch(event -> event.startsWith("Warning IssueGone") && event.contains("#1")));
    }

    @Test
    void aNamespaceDoesNotHang() {
        scene.converge("set", "items: [{id: A}]");
        scene.client.namespaces().withName(scene.namespace).delete();
        eventually(() -> assertThat(
                        scene.client.namespaces().withName(scene.namespace).get())
                .isNull());
    }
}
