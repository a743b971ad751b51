package dev.cogwheel.issues;

import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.api.IssueSetStatus;
import dev.cogwheel.testing.Scene;
import dev.cogwheel.testing.github.FakeRepository;
import dev.cogwheel.testing.github.IssueView;
import dev.cogwheel.testing.github.Request;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The main job, and what people's edits do to it. */
class IssueSetIT {
    @RegisterExtension
    final Scene scene = new Scene();

    private static final String RICH = """
            template: {title: '{{id}} in {{.package}}', body: 'Level {{severity}}.', labels: ['severity:{{severity}}'], assignees: ['{{owner}}']}
            labels: [security]
            path: images/api
            closeMessage: No longer reported.
            """;

    @Test
    void opensUpdatesClosesAndReopensWithOneWriteEach() {
        scene.repository.assignable("owner", "other");
        IssueSetStatus status =
                scene.converge("set", RICH + "items: [{id: A, package: zlib, severity: high, owner: owner}]");
        IssueView issue = scene.repository.issue(1);
        assertThat(issue.title()).isEqualTo("A in zlib");
        assertThat(issue.labels()).containsExactlyInAnyOrder("cogwheel:images/api", "security", "severity:high");
        assertThat(issue.assignees()).containsExactly("owner");
        assertThat(status.open).isEqualTo(1);
        assertThat(status.issues)
                .singleElement()
                .satisfies(tracked -> assertThat(tracked.url()).endsWith("/issues/1"));

        scene.converge("set", RICH + "items: [{id: A, package: curl, severity: low, owner: other}]");
        issue = scene.repository.issue(1);
        assertThat(issue.title()).isEqualTo("A in curl");
        assertThat(issue.body()).contains("Level low.").doesNotContain("high");
        assertThat(issue.labels()).containsExactlyInAnyOrder("cogwheel:images/api", "security", "severity:low");
        assertThat(issue.assignees()).containsExactly("other");
        assertThat(scene.repository.writes()).extracting(Request::method).containsExactly("POST", "PATCH");

        assertThat(scene.converge("set", RICH + "items: []").open).isZero();
        assertThat(scene.repository.issue(1).stateReason()).isEqualTo("completed");
        assertThat(scene.repository.issue(1).comments())
                .singleElement()
                .asString()
                .startsWith("No longer reported.");

        scene.converge("set", RICH + "items: [{id: A, package: curl, severity: low, owner: other}]");
        assertThat(scene.repository.issues()).singleElement().matches(IssueView::open);
        scene.converge("set", RICH + "items: []");
        assertThat(scene.repository.issue(1).comments())
                .as("one for each closing")
                .hasSize(2);
        eventually(() -> assertThat(scene.events())
                .extracting(event -> event.substring(0, event.indexOf(':')))
                .containsExactlyInAnyOrder(
                        "Normal Created", "Normal Updated", "Normal Deleted", "Normal Updated", "Normal Deleted"));
    }

    @Test
    void peoplesWorkSurvivesAndOursIsRestored() {
        scene.repository.assignable("maintainer");
        scene.converge("set", "items: [{id: A}]");
        scene.repository.edit(
                1,
                issue -> issue.title("mine")
                        .addLabel("triaged")
                        .assign("maintainer")
                        .milestone("v2")
                        .body(body -> ("Above\n" + body.replace("About A.", "Scribble") + "\nBelow\nit")
                                .replace("\n", "\r\n")));
        eventually(() -> assertThat(scene.repository.issue(1).title()).isEqualTo("Fix A"));
        scene.converge("set", "items: [{id: A}]\nlabels: [new]");

        IssueView issue = scene.repository.issue(1);
        assertThat(issue.body())
                .startsWith("Above\r\n")
                .endsWith("\r\nBelow\r\nit")
                .contains("About A.")
                .doesNotContain("Scribble");
        assertThat(issue.labels()).contains("triaged", "new");
        assertThat(issue.assignees()).containsExactly("maintainer");
        assertThat(issue.milestone()).isEqualTo("v2");
        eventually(() -> assertThat(scene.events()).anyMatch(event -> event.startsWith("Normal DriftDetected")));
    }

    @Test
    void anEditJustBeforeOurWriteIsKept() {
        scene.converge("set", "items: [{id: A}]");
        scene.repository
                .on("GET", "/issues/1")
                .before(() ->
                        scene.repository.edit(1, issue -> issue.addLabel("late").body(body -> body + "\nLate note")));
        scene.converge("set", "items: [{id: A, more: 1}]\nlabels: [new]");
        assertThat(scene.repository.issue(1).labels()).contains("late", "new");
        assertThat(scene.repository.issue(1).body()).endsWith("Late note").contains("\"more\": 1");
    }

    @Test
    void crlfAndAnotherCaseAreNoChange() {
        scene.repository.open("maintainer", "Other", "", "Security");
        scene.converge("set", "items: [{id: A}]\nlabels: [security]");
        scene.repository.edit(2, issue -> issue.body(body -> body.replace("\n", "\r\n") + "\r\n"));
        scene.pass("set", "Synced");
        assertThat(scene.repository.issue(2).labels()).contains("Security");
        assertThat(scene.repository.writes()).hasSize(1);
    }

    @Test
    void theSkipLabelFreezes() {
        scene.converge("set", "items: [{id: A}, {id: B}]");
        List.of(1, 2)
                .forEach(number -> scene.repository.edit(
                        number, issue -> issue.addLabel("skip:cogwheel").title("frozen")));
        assertThat(scene.converge("set", "items: [{id: A, more: 1}]").plan.skipped())
                .isEqualTo(2);
        assertThat(scene.repository.openIssues()).extracting(IssueView::title).containsExactly("frozen", "frozen");
        assertThat(scene.repository.writes()).hasSize(2);
    }

    @Test
    void aPersonsCloseFollowsWhenClosed() {
        scene.converge("set", "items: [{id: A}]");
        scene.repository.edit(1, issue -> issue.close(scene.login));
        assertThat(scene.pass("set", "Synced").issues.getFirst().state()).isEqualTo(IssueSetStatus.State.CLOSED);
        scene.loseStatus("set");
        scene.await("set", "Synced");
        assertThat(scene.repository.openIssues()).isEmpty();

        scene.converge("set", "items: [{id: A}]\nwhenClosed: Reopen");
        assertThat(scene.repository.issues()).singleElement().matches(IssueView::open);
    }

    @Test
    void withoutPruneAnIssueOutlivesItsItem() {
        scene.converge("set", "items: [{id: A}]");
        assertThat(scene.converge("set", "items: []\nprune: false").open).isEqualTo(1);
        assertThat(scene.repository.openIssues()).hasSize(1);
    }

    @Test
    void pullRequestsAndImitationsAreNeverTouched() {
        scene.converge("set", "items: [{id: A}]");
        IssueView ours = scene.repository.issue(1);
        scene.repository.open("stranger", ours.title(), ours.body());
        scene.repository.openPullRequest(
                scene.login, ours.title(), ours.body(), ours.labels().getFirst());
        scene.repository.open(
                "maintainer", "Labelled by hand", null, ours.labels().getFirst());
        scene.converge("set", "items: []");
        assertThat(scene.repository.writes())
                .extracting(Request::path)
                .noneMatch(path -> path.matches(".*/[234](/.*)?"));
        assertThat(scene.repository.openIssues()).extracting(IssueView::number).containsExactly(2, 4);
    }

    @Test
    void aChangedPathIdentityOrKeyKeepsTheIssue() {
        scene.converge("set", "items: [{id: A, name: first}]");
        scene.converge("set", "items: [{id: A, name: first}]\npath: elsewhere\nidentity: other\nkey: [name]");
        assertThat(scene.repository.issues()).singleElement().satisfies(issue -> {
            assertThat(issue.labels()).containsExactly("other:elsewhere");
            assertThat(issue.body()).contains("<!--other-issue-data-->").doesNotContain("cogwheel-issue-data");
        });
    }

    @Test
    void numbersAreNotCarriedToAnotherRepository() {
        FakeRepository other = scene.stage.github().repository(scene.repositoryName + "-other");
        other.open("maintainer", "Unrelated", "Text");
        scene.converge("set", "items: [{id: A}]");
        scene.converge(
                "set", "items: [{id: A}]\ngithub: {repository: " + other.fullName() + ", secretRef: {name: github}}");
        assertThat(other.issues()).extracting(IssueView::title).containsExactly("Unrelated", "Fix A");
    }

    @Test
    void adoptsWhatTheGoIssueManagerMade() {
        scene.repository.open(
                "go-bot",
                "Fix A",
                GoIssues.body("Old text", "scanner", "{\n  \"ID\": \"A\"\n}") + "\nA note",
                "scanner:images/api",
                "scanner:level:high",
                "triaged");
        scene.repository.open(
                "go-bot", "Fix B", GoIssues.body("About B.", "scanner", "{\n  \"ID\": \"B\"\n}"), "scanner:images/api");
        scene.repository.open(
                "go-bot", "Fix C", GoIssues.body("About C.", "scanner", "{\n  \"ID\": \"C\"\n}"), "scanner:images/api");
        scene.converge("set", "identity: scanner\npath: images/api\nitems: [{id: A}, {id: B}]");

        assertThat(scene.repository.issues()).extracting(IssueView::open).containsExactly(true, true, false);
        IssueView first = scene.repository.issue(1);
        assertThat(first.body()).contains("About A.").doesNotContain("Old text").endsWith("\nA note");
        assertThat(first.labels()).containsExactlyInAnyOrder("scanner:images/api", "triaged");
        assertThat(GoIssues.read(first.body(), "scanner")).hasValue("{\n  \"id\": \"A\"\n}");
        assertThat(scene.repository.writes())
                .as("the second already says what it should")
                .hasSize(2);
    }

    @Test
    void whatTheGoIssueManagerClosedReopensAlsoAfterADryRun() {
        scene.repository.open(
                "go-bot", "Fix A", GoIssues.body("About A.", "cogwheel", "{\"id\": \"A\"}"), "cogwheel:p");
        scene.repository.edit(1, issue -> issue.close("go-bot"));
        scene.apply("set", "path: p\nitems: [{id: A}]\ndryRun: true");
        scene.await("set", "DryRun");
        scene.repository.on("PATCH", "/issues/1").answer(502, "Bad Gateway");
        scene.converge("set", "path: p\nitems: [{id: A}]");
        assertThat(scene.repository.issues()).singleElement().matches(IssueView::open);
    }

    @Test
    void aDryRunOfACopyTakesNothingFromTheOriginal() {
        scene.converge("original", "path: p\nitems: [{id: A}]");
        scene.converge("copy", "path: p\nitems: [{id: A}]\ndryRun: true");
        scene.converge("copy", "path: q\nitems: [{id: A}]");
        assertThat(scene.repository.issues())
                .flatExtracting(IssueView::labels)
                .containsExactly("cogwheel:p", "cogwheel:q");
    }

    @Test
    void twoSetsThatRecordedOneIssueDoNotRewriteItInTurns() {
        scene.converge("older", "path: p\nitems: []");
        scene.converge("younger", "path: q\nitems: [{id: A}]");
        scene.converge("older", "path: q\nitems: [{id: A}]");
        scene.awaitStall("younger", "OwnershipConflict");
        scene.converge("younger", "path: r\nitems: [{id: A}]");
        scene.pass("older", "Synced");
        scene.pass("younger", "Synced");
        assertThat(scene.repository.openIssues())
                .flatExtracting(IssueView::labels)
                .containsExactlyInAnyOrder("cogwheel:q", "cogwheel:r");
    }

    @Test
    void itemsComeFromAConfigMapAndABadOneClosesNothing() {
        String spec = "itemsFrom: {configMapKeyRef: {name: items, key: list}}";
        scene.apply("set", spec);
        assertThat(scene.awaitStall("set", "SourceNotFound")).contains("ConfigMap items");
        scene.configMap("items", Map.of("list", "{\"id\": \"A\"}\n{\"id\": \"B\"}\n"));
        assertThat(scene.await("set", "Synced").open).isEqualTo(2);

        scene.configMap("items", Map.of("list", "[{\"id\": \"A\"}, "));
        assertThat(scene.awaitStall("set", "SourceUnreadable")).contains("line 1");
        scene.configMap("items", Map.of("other", "[]"));
        assertThat(scene.awaitStall("set", "SourceNotFound")).contains("no key list");
        scene.configMap("items", Map.of("list", " \n"));
        assertThat(scene.awaitStall("set", "SourceUnreadable")).contains("write []");
        assertThat(scene.repository.openIssues()).hasSize(2);

        scene.configMap("items", Map.of("list", "- id: B\n"));
        assertThat(scene.await("set", "Synced").open).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            InvalidTemplate | no field nope    | {items: [{id: B}], template: {title: x, body: '{{nope}}'}}
            InvalidTemplate | template.title   | {items: [], template: {title: '{{#if id}}'}}
            DuplicateKey    | items 1 and 2    | {items: [{id: B}, {id: B}]}
            InvalidItem     | key field id     | {items: [{id: B}, {name: C}]}
            TooManyItems    | spec.maxIssues   | {items: [{id: B}, {id: C}], maxIssues: 1}
            """)
    void aMistakeStallsBeforeAnyWrite(String reason, String message, String spec) {
        scene.converge("set", "items: [{id: A}]");
        scene.apply("set", spec);
        assertThat(scene.awaitStall("set", reason)).contains(message);
        assertThat(scene.repository.writes()).hasSize(1);
        assertThat(scene.get("set").status().issues).hasSize(1);
    }

    @Test
    void theYoungerOfTwoClaimantsStallsAndItsDeletionClosesNothing() {
        scene.apply("zeta", "path: same\nitems: [{id: A}]");
        scene.apply("alpha", "path: SAME\nitems: [{id: B}]");
        assertThat(scene.awaitStall("alpha", "OwnershipConflict")).contains(scene.namespace + "/zeta");
        scene.await("zeta", "Synced");
        scene.delete("alpha");
        assertThat(scene.repository.openIssues()).extracting(IssueView::title).containsExactly("Fix A");

        scene.apply("heir", "path: same\ninterval: 1h\nitems: [{id: A}]");
        scene.awaitStall("heir", "OwnershipConflict");
        scene.delete("zeta");
        scene.await("heir", "Synced");
        assertThat(scene.repository.issues()).singleElement().matches(IssueView::open);
    }
}
