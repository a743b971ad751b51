package dev.cogwheel.server;

import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.IssueSet;
import dev.cogwheel.testing.Operator;
import dev.cogwheel.testing.Scene;
import dev.cogwheel.testing.github.IssueView;
import io.fabric8.kubernetes.api.model.coordination.v1.Lease;
import io.fabric8.kubernetes.api.model.coordination.v1.LeaseSpec;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ReplicasIT {
    @RegisterExtension
    final Scene scene = new Scene();

    private Operator replica(String... flags) throws IOException {
        return scene.startOperator(
                Map.of("COGWHEEL_LEADER_ELECT", "true", "COGWHEEL_LEASE_NAME", scene.namespace), flags);
    }

    private static void awaitLeading(Operator operator) {
        eventually(() -> assertThat(operator.metric("cogwheel_leader")).isEqualTo(1));
    }

    @Test
    void killingTheLeaderInTheMiddleOf200CreatesEndsWith200Issues() throws Exception {
        Operator leader = replica();
        awaitLeading(leader);
        Operator standby = replica();
        CountDownLatch reply = new CountDownLatch(1);
        scene.repository
                .listingLag(Duration.ofSeconds(30))
                .on("POST", "/issues")
                .after(99)
                .performThenHold(reply);
        scene.apply(
                "set",
                "maxIssues: 200\nitems: "
                        + IntStream.range(0, 200)
                                .mapToObj(i -> "{id: " + i + "}")
                                .toList());
        eventually(() -> assertThat(scene.repository.issues()).hasSize(100));
        assertThat(standby.metric("cogwheel_leader")).isZero();
        leader.kill();
        reply.countDown();

        assertThat(scene.await("set", "Synced").open).isEqualTo(200);
        assertThat(scene.repository.issues())
                .hasSize(200)
                .extracting(IssueView::title)
                .doesNotHaveDuplicates();
    }

    @Test
    void aCleanShutdownReleasesTheLease() throws IOException {
        Operator leader = replica();
        awaitLeading(leader);
        Operator standby = replica();
        Supplier<LeaseSpec> lease =
                () -> scene.client.resources(Lease.class).inNamespace("default").list().getItems().stream()
                        .filter(found -> found.getMetadata().getName().startsWith(scene.namespace + "-"))
                        .findFirst()
                        .orElseThrow()
                        .getSpec();
        String first = lease.get().getHolderIdentity();
        leader.close();
        assertThat(lease.get())
                .as("not left for 15 s to expire")
                .matches(now -> now.getLeaseDurationSeconds() == 1 || !first.equals(now.getHolderIdentity()));
        awaitLeading(standby);
        scene.converge("set", "items: [{id: A}]");
    }

    @Test
    void shardsSplitTheWorkAndStillSeeEachOther() throws Exception {
        Operator gold = replica("--shard", "tier in (gold, platinum)");
        Operator rest = replica("--shard", "tier notin (gold, platinum)");
        awaitLeading(gold);
        awaitLeading(rest);
        ObjectNode dependent = scene.issueSet(
                "dependent", "interval: 1h\nitems: [{id: A}, {id: B}]\ndependsOn: [{kind: IssueSet, name: base}]");
        dependent.withObject("/metadata/labels").put("tier", "gold");
        scene.apply(dependent);
        scene.await("dependent", "DependencyNotFound");
        scene.converge("base", "items: [{id: C}]");
        scene.await("dependent", "Synced");
        assertThat(gold.metric("cogwheel_plan_actions_total", "succeeded")).isEqualTo(2);
        assertThat(rest.metric("cogwheel_plan_actions_total", "succeeded")).isEqualTo(1);

        gold.close();
        scene.patch(IssueSet.class, "dependent", "{\"metadata\": {\"labels\": {\"tier\": \"tin\"}}}");
        scene.pass("dependent", "Synced");
        assertThat(scene.repository.writes()).hasSize(3);
    }

    @Test
    void theAdministratorsAllowListHolds() throws IOException {
        scene.startOperator("--allowed-hosts", "api.example.com");
        scene.apply("set", "items: [{id: A}]");
        assertThat(scene.awaitStall("set", "AddressRefused")).contains("127.0.0.1", "--allowed-hosts");
        assertThat(scene.repository.requests()).isEmpty();
    }
}
