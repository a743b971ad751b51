package dev.cogwheel.reconcile;

import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.api.CommonStatus;
import dev.cogwheel.api.Condition;
import dev.cogwheel.api.IssueSetStatus;
import dev.cogwheel.api.PlanSummary;
import dev.cogwheel.testing.Operator;
import dev.cogwheel.testing.Scene;
import dev.cogwheel.testing.github.Fault;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What every kind shares. A long interval shows that a wake-up, and no timer, caused a pass. */
class SharedLoopIT {
    private static final String SLOW = "interval: 1h\nitems: [{id: A}]\n";

    @RegisterExtension
    final Scene scene = new Scene();

    private static String after(String name) {
        return SLOW + "dependsOn: [{kind: IssueSet, name: " + name + "}]";
    }

    @Test
    void dependenciesHoldAndWakeTheWholeChain() {
        scene.apply("top", after("middle"));
        scene.apply("middle", after("base"));
        assertThat(Scene.ready(scene.await("middle", "DependencyNotFound")).message())
                .contains("IssueSet/base");
        assertThat(scene.await("top", "DependencyNotReady").operation).isEqualTo(CommonStatus.Operation.WAITING);
        assertThat(scene.repository.requests()).isEmpty();

        scene.apply("base", SLOW);
        scene.await("top", "Synced");
        assertThat(scene.repository.issues())
                .extracting(issue -> issue.labels().getFirst().replaceFirst(".*/", ""))
                .containsExactly("base", "middle", "top");

        scene.delete("base");
        scene.await("top", "DependencyNotReady");
    }

    @Test
    void aCycleIsNamedAndEndsWhenItIsBroken() {
        scene.apply("a", after("b"));
        scene.apply("b", after("c"));
        scene.apply("c", after("a"));
        assertThat(scene.awaitStall("a", "DependencyCycle"))
                .contains("IssueSet/a -> IssueSet/b -> IssueSet/c -> IssueSet/a");
        scene.awaitStall("b", "DependencyCycle");
        scene.apply("c", SLOW);
        scene.await("a", "Synced");
    }

    @Test
    void dryRunShowsThePlanAndChangesNothing() {
        scene.converge("set", "items: [{id: A}, {id: B}]");
        scene.apply(
                "set",
                "dryRun: true\nitems: [{id: A}, {id: C}]\ntemplate: {title: 'Mend {{id}}', body: 'About {{id}}.'}");
        IssueSetStatus status = scene.await("set", "DryRun");
        assertThat(status.sync).isEqualTo(CommonStatus.Sync.OUT_OF_SYNC);
        assertThat(status.plan.actions())
                .extracting(action -> action.action() + " " + action.name())
                .containsExactly("update A", "create C", "delete B");
        assertThat(status.plan.actions().getFirst().changes())
                .containsExactly(new PlanSummary.FieldChange("update", "title", "Fix A", "Mend A"));
        assertThat(scene.repository.writes()).hasSize(2);
    }

    @Test
    void suspendStopsAllWork() {
        scene.apply("set", SLOW + "suspend: true");
        assertThat(scene.pass("set", "Suspended").health).isEqualTo(CommonStatus.Health.SUSPENDED);
        assertThat(scene.repository.requests()).isEmpty();
        scene.converge("set", SLOW);
    }

    @Test
    void aTransientErrorIsRetriedPastTheSdksFiveTimesAndToldOnce() {
        Fault outage = scene.repository.on("GET", "").times(8).answer(503, "Unavailable");
        scene.apply("set", "items: [{id: A}]");
        IssueSetStatus failing = scene.await("set", "GitHubUnavailable");
        assertThat(failing.condition(Condition.RECONCILING)).isPresent();
        assertThat(failing.sync).isEqualTo(CommonStatus.Sync.UNKNOWN);
        assertThat(scene.await("set", "Synced").conditions).hasSize(1);
        assertThat(outage.hits()).isEqualTo(8);
        assertThat(scene.events())
                .filteredOn(event -> event.startsWith("Warning"))
                .hasSize(1);
    }

    @Test
    void anEditDuringAPassIsNotLost() {
        scene.repository
                .on("POST", "/issues")
                .before(() -> scene.apply("set", "interval: 1h\nitems: [{id: A}, {id: B}]"));
        scene.apply("set", SLOW);
        eventually(() -> assertThat(scene.repository.issues()).hasSize(2));
    }

    @Test
    void theSevenLifecycleEventsReachMetricsAndLogs() throws Exception {
        Operator operator = scene.startOperator("--log-level", "debug");
        scene.converge("set", SLOW);
        scene.repository.edit(1, issue -> issue.title("Edited"));
        scene.pass("set", "Synced");
        scene.secret(
                "github",
                Map.of(
                        "url",
                        scene.stage.github().url().toString(),
                        "octoStsIdentity",
                        "x",
                        "serviceAccount",
                        "default"));
        assertThat(Scene.ready(scene.pass("set", "InvalidSecret")).message()).contains("--octo-sts-url");
        for (String step : List.of(
                "plan.start",
                "plan.complete",
                "apply.start",
                "apply.action",
                "apply.complete",
                "drift.detected",
                "error")) {
            assertThat(operator.metric("cogwheel_lifecycle_events_total", "\"cog.reconcile." + step + "\""))
                    .as(step)
                    .isPositive();
            assertThat(operator.log()).contains("cog.reconcile." + step + " IssueSet " + scene.namespace + "/set");
        }
        assertThat(operator.log()).doesNotContain(scene.token);
    }
}
