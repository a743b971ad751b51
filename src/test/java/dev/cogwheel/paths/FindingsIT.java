package dev.cogwheel.paths;

import static dev.cogwheel.paths.Paths.BAD;
import static dev.cogwheel.paths.Paths.GOOD;
import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cogwheel.api.IssueSet;
import dev.cogwheel.api.PathReconciler;
import dev.cogwheel.api.PathReconcilerStatus;
import dev.cogwheel.api.PlanSummary;
import dev.cogwheel.testing.GitOps;
import dev.cogwheel.testing.Operator;
import dev.cogwheel.testing.Run;
import dev.cogwheel.testing.Scene;
import dev.cogwheel.testing.github.FakeGit;
import dev.cogwheel.testing.github.FakeRepository;
import dev.cogwheel.testing.github.IssueView;
import io.fabric8.kubernetes.api.model.HasMetadata;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** From a push to an issue and back, with rules. */
class FindingsIT {
    @RegisterExtension
    final Scene scene = new Scene();

    private final Paths paths = new Paths(scene);

    @Test
    void aBadFileOpensAnIssueAndItsFixClosesIt() throws IOException {
        FakeGit git = scene.repository.git();
        git.push(Map.of("a b/#1 é%.yaml", BAD + "other: x:latest\n", "clean.yaml", GOOD, "notes.txt", BAD));
        PathReconcilerStatus status = paths.converge("");
        assertThat(status.paths).isEqualTo(2);
        assertThat(paths.open()).containsExactly("latest in a b/#1 é%.yaml");
        assertThat(scene.repository.issue(1).body())
                .contains("- [Line 2](", "/blob/main/a%20b/%231%20%C3%A9%25.yaml#L2): Pin it.", "[Line 3]");
        assertThat(paths.issueSets()).as("clean paths have no object").hasSize(1);
        assertThat(GitOps.verdict(scene, "PathReconciler", Paths.NAME)).startsWith("Healthy Current");

        git.push("clean.yaml", GOOD + "more: 1\n");
        paths.synced();
        assertThat(scene.repository.writes())
                .as("another file's commit changes no issue")
                .hasSize(1);

        git.push("a b/#1 é%.yaml", GOOD);
        paths.synced();
        assertThat(paths.open()).isEmpty();
        eventually(() -> assertThat(paths.issueSets()).isEmpty());

        git.push("a b/#1 é%.yaml", BAD);
        paths.synced();
        assertThat(scene.repository.issues()).singleElement().matches(IssueView::open);
        git.delete("a b/#1 é%.yaml");
        paths.synced();
        assertThat(paths.open()).isEmpty();
    }

    @Test
    void aFirstScanReadsTheTarballAndUnchangedContentIsLeftAlone() {
        FakeGit git = scene.repository.git();
        git.push(Paths.files(400, "d%d/f%d.yaml", GOOD));
        git.push("hidden.yaml", BAD);
        git.exportIgnore("hidden.yaml");
        git.symlink("link.yaml", "x:latest");
        paths.converge("resyncPeriod: 1s");
        assertThat(paths.open()).containsExactly("latest in hidden.yaml");
        assertThat(List.of(paths.requests("/tarball"), paths.requests("/git/trees"), paths.requests("/git/blobs")))
                .containsExactly(1L, 1L, 1L);

        scene.awaitListings(3);
        int quota = scene.account.quotaUsed();
        Supplier<List<String>> versions = () -> Stream.concat(
                        Stream.of(scene.get(PathReconciler.class, Paths.NAME)),
                        scene.client.configMaps().inNamespace(scene.namespace).list().getItems().stream())
                .map(object -> ((HasMetadata) object).getMetadata().getResourceVersion())
                .toList();
        List<String> before = versions.get();
        long polls = paths.requests("/git/ref");
        eventually(() -> assertThat(paths.requests("/git/ref")).isGreaterThan(polls + 4));
        assertThat(scene.account.quotaUsed()).isEqualTo(quota);
        assertThat(versions.get()).isEqualTo(before);

        git.push("d7/f7.yaml", BAD);
        paths.synced();
        assertThat(List.of(paths.requests("/tarball"), paths.requests("/git/trees"), paths.requests("/git/blobs")))
                .as("the root, one folder, one file")
                .containsExactly(1L, 3L, 2L);
    }

    @Test
    void findingsPastTheLimitsWaitForRoom() {
        FakeGit git = scene.repository.git();
        git.push(Map.of("a.yaml", BAD, "b.yaml", BAD));
        String rules =
                "handler: {rules: [{id: one, mustNotMatch: latest}, {id: two, mustNotMatch: latest}, {id: three, mustNotMatch: latest}]}\n";
        PathReconcilerStatus status = paths.converge(
                rules + "issues: {maxOpen: 3, maxIssues: 2, labels: [lint], template: {title: '{{path}}'}}");
        assertThat(List.of(status.findings, status.waiting)).containsExactly(6, 3);
        assertThat(scene.repository.openIssues())
                .hasSize(3)
                .allMatch(issue -> issue.labels().contains("lint"));

        git.push("a.yaml", GOOD);
        assertThat(paths.synced().waiting).isEqualTo(1);
        assertThat(paths.open()).containsExactly("b.yaml", "b.yaml");
    }

    @Test
    void changedRulesAndPatternsRunTheAffectedPaths() {
        scene.repository.git().push(Map.of("a.yaml", BAD, "A.yaml", BAD, "b.yml", BAD, "c.yaml", GOOD));
        paths.converge("");
        assertThat(paths.open()).containsExactly("latest in A.yaml", "latest in a.yaml");
        String patterns = "patterns: ['(.+\\.ya?ml)']\nexclude: ['[aA].*']\n";
        paths.converge(patterns);
        assertThat(paths.open()).containsExactly("latest in b.yml");
        paths.converge(patterns + "handler: {rules: [{id: team, cel: 'has(doc.team)'}]}");
        assertThat(paths.open()).containsExactly("team in b.yml", "team in c.yaml");
    }

    @Test
    void aSyntaxErrorMendsNothingAndAnotherRepositoryClosesTheOldIssues() {
        String rules = "handler: {rules: [{id: team, cel: 'has(doc.team)'}]}\n";
        scene.repository.git().push("a.yaml", GOOD);
        paths.converge(rules);
        scene.repository.git().push("a.yaml", "a: [");
        paths.synced();
        assertThat(paths.open()).containsExactly("team in a.yaml", "unreadable in a.yaml");

        FakeRepository other = scene.stage.github().repository(scene.repositoryName + "-other");
        String commit = other.git().push("a.yaml", GOOD);
        paths.apply(rules + "github: {repository: " + other.fullName() + ", secretRef: {name: github}}");
        paths.at(commit, "Synced");
        assertThat(paths.open()).isEmpty();
        assertThat(other.openIssues()).hasSize(1);
    }

    @Test
    void ownedSetsAreRepairedAndGoWithTheirOwner() {
        scene.repository.git().push("a.yaml", BAD);
        paths.converge("interval: 1h");
        String name = paths.issueSets().getFirst().getMetadata().getName();
        scene.patch(
                IssueSet.class, name, "{\"spec\": {\"closeMessage\": \"x\", \"template\": {\"title\": \"Edited\"}}}");
        eventually(() -> assertThat(scene.get(name).getSpec().closeMessage()).isNull());
        paths.synced();
        assertThat(paths.open()).containsExactly("latest in a.yaml");

        scene.delete(PathReconciler.class, Paths.NAME);
        eventually(() -> assertThat(paths.open()).isEmpty());
        eventually(() -> assertThat(scene.client
                        .configMaps()
                        .inNamespace(scene.namespace)
                        .list()
                        .getItems())
                .allMatch(map -> map.getMetadata().getOwnerReferences().isEmpty()));
    }

    @Test
    void aLostStoreClosesOnlyTheIssuesWhoseFileIsGone() {
        scene.repository.git().push(Map.of("kept.yaml", BAD, "gone.yaml", BAD));
        paths.converge("");
        paths.apply("suspend: true");
        paths.await("Suspended");
        scene.client.configMaps().inNamespace(scene.namespace).delete();
        scene.repository.git().delete("gone.yaml");
        paths.converge("");
        assertThat(paths.open()).containsExactly("latest in kept.yaml");
        assertThat(scene.repository.writes()).as("two creates and one close").hasSize(3);
    }

    @Test
    void aDryRunAndThePlanCommandListPathsAndFindings() {
        scene.repository.git().push(Map.of("a.yaml", GOOD, "b.yaml", BAD));
        paths.apply("dryRun: true");
        PlanSummary plan = paths.await("DryRun").plan;
        assertThat(plan.actions()).extracting(PlanSummary.PlannedAction::name).containsExactly("b.yaml", "a.yaml");
        assertThat(plan.actions().getFirst().changes())
                .containsExactly(new PlanSummary.FieldChange("create", "findings.latest", null, "Pin it. (line 2)"));
        assertThat(paths.issueSets()).isEmpty();
        assertThat(scene.client.configMaps().inNamespace(scene.namespace).list().getItems())
                .allMatch(map -> map.getMetadata().getOwnerReferences().isEmpty());

        String manifest = scene.kubectl("", "get", "pathr/paths", "secret/github", "-o", "yaml")
                .succeeded();
        assertThat(Run.cogwheel(Map.of(), manifest, "plan", "-f", "-").out())
                .contains("+ b.yaml: queue it, and report 1", "findings.latest");
    }

    @Test
    void aFilePastTheLimitIsNamedAndKeepsItsIssue() {
        scene.repository.git().push("a.yaml", BAD);
        paths.converge("");
        scene.repository.git().push("a.yaml", "#".repeat(1_000_001));
        assertThat(paths.synced().failures)
                .singleElement()
                .satisfies(failure -> assertThat(failure.error()).contains("1000001 bytes", "spec.exclude"));
        assertThat(paths.open()).hasSize(1);
    }

    @Test
    void mistakesStallWithTheirPosition() {
        scene.repository.git().push("a.yaml", BAD);
        paths.converge("");
        paths.apply("patterns: ['(a)(b)']");
        assertThat(Scene.ready(paths.await("InvalidPattern")).message()).contains("spec.patterns[0]", "position 4");
        paths.apply("handler: {rules: [{id: a, cel: 'doc.a == nope'}]}");
        assertThat(Scene.ready(paths.await("InvalidRule")).message())
                .contains("spec.handler.rules[0].cel", "position 10");
        paths.apply("issues: {template: {title: '{{nope}}'}}");
        assertThat(Scene.ready(paths.await("IssueSetStalled")).message()).contains("no field nope");
        assertThat(paths.open()).hasSize(1);
        assertThatThrownBy(() -> paths.apply("handler: {http: {url: 'http://a'}, grpc: {address: 'a:1'}}"))
                .hasMessageContaining("exactly one of rules");
        assertThatThrownBy(() -> paths.apply("handler: {http: {url: 'http://a', secretRef: {name: b}}}"))
                .hasMessageContaining("not both");
    }

    @Test
    void readsLeaveAFifthOfTheQuota() {
        scene.repository.git().push(Paths.files(30, "d%d/f%d.yaml", GOOD));
        scene.repository.on("GET", "/tarball/.*").always().answer(502, "Bad Gateway");
        scene.account.quota(1015, Instant.now().plusSeconds(3000));
        paths.apply("");
        eventually(() -> assertThat(scene.account.quotaUsed()).isEqualTo(15));
        assertThat(paths.await("RateLimited").queue.deadLetter()).isZero();
        assertThat(paths.requests("/git/blobs")).isLessThan(15);
        assertThat(scene.converge("issues", "items: [{id: A}]").open).isEqualTo(1);
    }

    @Test
    void aHundredThousandPathsFit() throws IOException {
        Operator operator = scene.startOperator(Map.of("COGWHEEL_JAVA_OPTIONS", "-Xmx300m"));
        scene.repository.git().push(Paths.files(100_000, "d%d/f%d.yaml", GOOD));
        assertThat(paths.converge("").paths).isEqualTo(100_000);
        assertThat(paths.issueSets()).isEmpty();
        operator.close();
        long reads = paths.requests("/git/trees") + paths.requests("/git/blobs");
        scene.repository.git().push("d5/f5.yaml", BAD);
        scene.startOperator(Map.of("COGWHEEL_JAVA_OPTIONS", "-Xmx300m"));
        paths.synced();
        assertThat(paths.open()).containsExactly("latest in d5/f5.yaml");
        assertThat(paths.requests("/git/trees") + paths.requests("/git/blobs") - reads)
                .isEqualTo(3);
    }
}
