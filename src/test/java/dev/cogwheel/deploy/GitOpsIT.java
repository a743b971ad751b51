package dev.cogwheel.deploy;

import static dev.cogwheel.testing.Waiting.eventually;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.diff.Change;
import dev.cogwheel.diff.Differ;
import dev.cogwheel.diff.ListRule;
import dev.cogwheel.testing.GitOps;
import dev.cogwheel.testing.Operator;
import dev.cogwheel.testing.Scene;
import dev.cogwheel.text.Documents;
import dev.cogwheel.tools.Crds;
import io.fabric8.kubernetes.api.model.HasMetadata;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What Argo CD, kstatus and kubectl make of statuses that the operator wrote. */
class GitOpsIT {
    @RegisterExtension
    final Scene scene = new Scene();

    /** Argo CD's health, then kstatus's answer, then the message. */
    private String verdict() throws IOException {
        return GitOps.verdict(scene, "IssueSet", "set");
    }

    @Test
    void everyStateReadsRightFromTheMomentOfCreation() throws IOException {
        scene.startOperator().kill();
        scene.apply("set", "items: [{id: A}]\ndependsOn: [{kind: IssueSet, name: absent}]");
        assertThat(verdict()).startsWith("Progressing InProgress");
        assertThat(scene.kubectl("", "wait", "--for=condition=Ready", "--timeout=0", "issueset/set")
                        .exit())
                .isEqualTo(1);

        Operator operator = scene.startOperator();
        scene.await("set", "DependencyNotFound");
        assertThat(verdict()).startsWith("Progressing InProgress").contains("IssueSet/absent");
        scene.apply("set", "items: [{id: A}, {id: A}]");
        scene.await("set", "DuplicateKey");
        assertThat(verdict()).startsWith("Degraded Failed").contains("same key");
        scene.apply("set", "items: [{id: A}]\ndryRun: true");
        scene.await("set", "DryRun");
        assertThat(verdict()).startsWith("Suspended InProgress");
        try (var _ = scene.repository.on("GET", ".*").always().answer(503, "Unavailable")) {
            scene.apply("set", "items: [{id: A}]");
            scene.await("set", "GitHubUnavailable");
            assertThat(verdict()).startsWith("Degraded InProgress");
        }
        scene.await("set", "Synced");
        assertThat(verdict()).startsWith("Healthy Current");
        scene.kubectl("", "wait", "--for=condition=Ready", "--timeout=0", "issueset/set")
                .succeeded();

        operator.kill();
        scene.apply("set", "items: [{id: B}]");
        assertThat(verdict()).as("a Ready that speaks of the last spec").startsWith("Progressing InProgress");
        assertThat(scene.kubectl("", "wait", "--for=condition=Ready", "--timeout=0", "issueset/set")
                        .exit())
                .isEqualTo(1);
    }

    @Test
    void applyingAgainWouldChangeNothing() {
        String manifest = scene.issueSet("set", "items: [{id: A, empty: []}]\nlabels: []\nwave: 0")
                .toString();
        scene.kubectl(manifest, "apply", "-f", "-").succeeded();
        scene.await("set", "Synced");
        assertThat(scene.kubectl(manifest, "diff", "-f", "-").succeeded()).isEmpty();
        assertThat(scene.get("set").getMetadata().getGeneration()).isEqualTo(1);
        assertThat(scene.kubectl("", "diff", "--server-side", "-f", "crds").succeeded())
                .isEmpty();
    }

    /** Argo CD compares what Git says with what the server kept, so the server must drop nothing. */
    @Test
    void theServerKeepsEveryFieldOfTheCrds() {
        Differ differ = new Differ(_ -> new ListRule.ByIndex(), _ -> true);
        for (Class<? extends HasMetadata> type : Crds.TYPES) {
            JsonNode live = Documents.readJson(
                            scene.kubectl("", "get", "-f", Crds.file(type).toString(), "-o", "json")
                                    .succeeded())
                    .getFirst();
            assertThat(differ.diff(
                            Documents.readJson(Crds.tree(type).toString()).getFirst(), live))
                    .allMatch(change -> change.type() == Change.Type.CREATE);
        }
    }

    @Test
    void theServerAcceptsTheChartsOptionalObjects() {
        String manifests = ChartTest.render(
                "crds.enabled=false,ingress.enabled=true,ingress.host=hooks.example.com,ingress.tlsSecretName=tls,networkPolicy.enabled=true,"
                        + "networkPolicy.from[0].namespaceSelector.matchLabels.team=edge,nodeSelector.pool=a,priorityClassName=high,podLabels.a=b,extraEnv[0].name=A");
        assertThat(scene.stage
                        .cluster()
                        .kubectl(manifests, "apply", "--dry-run=server", "-f", "-")
                        .succeeded())
                .contains("ingress.", "networkpolicy.");
    }

    @Test
    void everyMetricOfTheDashboardTheAlertsAndTheDocsIsServed() throws Exception {
        Operator operator = scene.startOperator();
        scene.converge("set", "items: [{id: A}]");
        JsonNode dashboard = Documents.readJson(Files.readString(Path.of("deploy/grafana/cogwheel.json")))
                .getFirst();
        String queries = dashboard.findValuesAsText("expr")
                + ChartTest.render("crds.enabled=false,alerts.enabled=true,serviceMonitor.enabled=true")
                + Files.readString(Path.of("docs/operations.md"));
        Set<String> metrics = Pattern.compile("\\b(cogwheel|jvm|process)_[a-z_]+")
                .matcher(queries)
                .results()
                .map(MatchResult::group)
                .collect(toSet());
        String served = operator.get("/q/metrics").body();
        assertThat(metrics)
                .hasSizeGreaterThan(8)
                .allSatisfy(metric -> assertThat(served).containsPattern("(?m)^" + metric + "[{ ]"));
        assertThat(served).as("labels are bounded").doesNotContain(scene.namespace);
        assertThat(operator.metric("cogwheel_github_quota_remaining")).isEqualTo(5000 - scene.account.quotaUsed());
        eventually(() -> assertThat(operator.metric("cogwheel_resources", "IssueSet", "\"ready\""))
                .isEqualTo(1));
    }
}
