package dev.cogwheel.mcp.tools;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.Names;
import dev.cogwheel.api.ResourceRef;
import dev.cogwheel.github.GitHubClients;
import dev.cogwheel.github.WritePace;
import dev.cogwheel.plan.ClusterChoice;
import dev.cogwheel.plan.Manifests;
import dev.cogwheel.plan.PlanReport;
import dev.cogwheel.plan.Preview;
import io.fabric8.kubernetes.api.model.authorization.v1.SelfSubjectAccessReviewBuilder;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** {@code cogwheel plan} for manifests that are given as text. */
final class PlanTool {
    private static final int MAX_OBJECTS = 100;
    private static final Parameter MANIFESTS = Parameter.required(
            "manifests",
            Parameter.Type.TEXT,
            "The manifests as YAML or JSON text, not a file name. Secrets and ConfigMaps among them are used.");

    private record Live(Optional<Config> cluster) implements ClusterChoice {
        @Override
        public boolean named() {
            return available();
        }

        @Override
        public boolean available() {
            return cluster.isPresent();
        }

        @Override
        public Config config() {
            return cluster.orElseThrow();
        }
    }

    private PlanTool() {}

    static Tool tool() {
        return new Tool(
                "cog_plan",
                "Check and plan manifests",
                Tool.Effect.READS_GITHUB,
                "Checks Cogwheel manifests, and shows what applying them would create, update and delete.",
                List.of(MANIFESTS, Parameter.NAMESPACE),
                PlanTool::plan);
    }

    private static ObjectNode plan(ToolCall call) {
        Caller caller = call.caller();
        String namespace = call.namespace();
        Manifests manifests = Manifests.of(call.text(MANIFESTS), () -> namespace);
        if (manifests.resources().isEmpty()
                || manifests.resources().size() > MAX_OBJECTS
                || manifests.secrets().size() > MAX_OBJECTS) {
            throw new IllegalArgumentException("manifests must hold 1 to " + MAX_OBJECTS + " resources of "
                    + Names.GROUP + "/" + Names.VERSION + ", and at most as many Secrets");
        }
        if (caller.guest()) {
            manifests.secrets().stream().map(ResourceRef::namespace).distinct().forEach(home -> {
                // A Secret names an address, so it steers requests as one in the cluster would.
                if (!call.inCluster(client -> mayCreateSecrets(client, home))) {
                    throw new IllegalArgumentException(
                            "a Secret among the manifests needs the right to create secrets in " + home);
                }
            });
        }
        // Clients of its own, with no Octo STS, which would mint tokens with the operator's account.
        GitHubClients github =
                new GitHubClients(caller.network(), new WritePace(0, 0), Optional.empty(), new SimpleMeterRegistry());
        List<PlanReport> reports =
                new Preview(new Live(caller.cluster()), caller.environment(), github, Optional.empty()).of(manifests);
        String errors = reports.stream()
                .filter(report -> report.failure() != null)
                .map(report -> report.text().strip())
                .collect(Collectors.joining("\n"));
        if (!errors.isEmpty()) {
            throw new IllegalArgumentException("the manifests fit their schemas, but cannot be planned:\n" + errors);
        }
        return PlanReport.tree(reports)
                .put("ok", true)
                .put(
                        "changes",
                        reports.stream()
                                .anyMatch(report -> !report.plan().work().isEmpty()));
    }

    private static boolean mayCreateSecrets(KubernetesClient client, String namespace) {
        return Boolean.TRUE.equals(client.authorization()
                .v1()
                .selfSubjectAccessReview()
                .create(new SelfSubjectAccessReviewBuilder()
                        .withNewSpec()
                        .withNewResourceAttributes()
                        .withVerb("create")
                        .withResource("secrets")
                        .withNamespace(namespace)
                        .endResourceAttributes()
                        .endSpec()
                        .build())
                .getStatus()
                .getAllowed());
    }
}
