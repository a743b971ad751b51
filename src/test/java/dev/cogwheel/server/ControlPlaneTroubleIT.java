package dev.cogwheel.server;

import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cogwheel.api.IssueSet;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.store.Store;
import dev.cogwheel.store.Table;
import dev.cogwheel.testing.ControlPlane;
import dev.cogwheel.testing.Operator;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** These break the cluster, so they have one of their own. */
class ControlPlaneTroubleIT {
    private static void apply(ControlPlane cluster, String name, String more) {
        cluster.kubectl("""
                {apiVersion: cogwheel.dev/v1alpha1, kind: IssueSet, metadata: {name: %s},
                 spec: {suspend: true, github: {repository: a/b, secretRef: {name: c}}, template: {title: t}%s}}
                """.formatted(name, more).transform(yaml -> "---\n" + yaml), "apply", "-f", "-")
                .succeeded();
    }

    private static void awaitHandled(ControlPlane cluster, String name) {
        apply(cluster, name, "");
        eventually(() -> assertThat(cluster.client()
                        .resources(IssueSet.class)
                        .withName(name)
                        .get()
                        .observed())
                .isTrue());
    }

    @Test
    void theStoreConfirmsNothingDuringAnOutageAndKeepsAllOfItAfterwards() throws Exception {
        try (ControlPlane cluster = new ControlPlane("outage")) {
            apply(cluster, "owner", "");
            IssueSet owner =
                    cluster.client().resources(IssueSet.class).withName("owner").get();
            Store store = new Store(cluster.client());
            try (Table table = store.open(owner, "state")) {
                table.put("removed", "1");
                table.flush();
                cluster.stop();
                // Too big for the head, so the outage meets a commit of several writes.
                byte[] noise = new byte[700_000];
                new Random(1).nextBytes(noise);
                table.put("big", Base64.getEncoder().encodeToString(noise));
                assertThatThrownBy(table::flush)
                        .isInstanceOfSatisfying(
                                Failure.Transient.class,
                                failure -> assertThat(failure.reason()).isEqualTo("KubernetesError"));
                table.remove("removed");
                assertThat(table.superseded()).isFalse();
                cluster.start();
                eventually(table::flush);
                assertThat(store.read(owner, "state").entries().equals(table.entries()))
                        .isTrue();
            }
        }
    }

    @Test
    void anApiServerRestartIsSurvivedAndADeadInformerFailsLiveness() throws Exception {
        try (ControlPlane cluster = new ControlPlane("trouble");
                Operator elected = new Operator(cluster, Map.of(), List.of("--leader-elect"));
                Operator alone = new Operator(cluster, Map.of(), List.of("--shard", "never"))) {
            awaitHandled(cluster, "before");
            cluster.stop();
            eventually(() -> assertThat(elected.metric("cogwheel_leader"))
                    .as("the lease runs out")
                    .isZero());
            assertThat(elected.get("/q/health/live").statusCode()).isEqualTo(200);
            cluster.start();
            awaitHandled(cluster, "after");
            cluster.kubectl("", "label", "issueset", "after", "never=mind").succeeded();
            eventually(() -> assertThat(alone.metric("cogwheel_resources", "suspended"))
                    .as("a watch that was kept comes back")
                    .isEqualTo(1));
            assertThat(alone.get("/q/health/live").statusCode()).isEqualTo(200);

            // Only a schema that is not Cogwheel's can admit what it cannot read.
            cluster.kubectl(
                            "",
                            "patch",
                            "crd",
                            "issuesets.cogwheel.dev",
                            "--type=json",
                            "-p",
                            "[{\"op\": \"add\", \"path\": \"/spec/versions/0/schema/openAPIV3Schema/properties/spec/properties/wave\", \"value\": {\"type\": \"string\"}}]")
                    .succeeded();
            eventually(() -> apply(cluster, "unreadable", ", wave: text"));
            eventually(
                    () -> assertThat(elected.get("/q/health/live").statusCode()).isEqualTo(503));
        }
    }
}
