package dev.cogwheel.reconcile;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.api.ComputeResources;
import dev.cogwheel.api.SecretRef;
import dev.cogwheel.api.Variable;
import dev.cogwheel.text.Text;
import io.fabric8.kubernetes.api.model.ContainerBuilder;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.LocalObjectReference;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodSpecBuilder;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The parts of a pod that runs a user's image: Restricted, and with no token. */
public final class Pods {
    private Pods() {}

    /** The user is always given, because the kubelet will not start an image that was built for root. */
    public static PodSpecBuilder restrictedPod(int user, List<SecretRef> pullSecrets) {
        return new PodSpecBuilder()
                .withAutomountServiceAccountToken(false)
                .withEnableServiceLinks(false)
                .withImagePullSecrets(pullSecrets.stream()
                        .map(secret -> new LocalObjectReference(secret.name()))
                        .toList())
                .withNewSecurityContext()
                .withRunAsNonRoot(true)
                .withRunAsUser((long) user)
                .withRunAsGroup((long) user)
                .withFsGroup((long) user)
                .withNewSeccompProfile()
                .withType("RuntimeDefault")
                .endSeccompProfile()
                .endSecurityContext();
    }

    public static ContainerBuilder restrictedContainer(
            String name, String image, @Nullable ComputeResources resources) {
        ContainerBuilder container = new ContainerBuilder()
                .withName(name)
                .withImage(image)
                .withNewSecurityContext()
                .withAllowPrivilegeEscalation(false)
                .withNewCapabilities()
                .withDrop("ALL")
                .endCapabilities()
                .endSecurityContext();
        return resources == null
                ? container
                : container
                        .withNewResources()
                        .withRequests(quantities(resources.requests()))
                        .withLimits(quantities(resources.limits()))
                        .endResources();
    }

    public static List<EnvVar> variables(List<Variable> variables) {
        return variables.stream()
                .map(variable -> Clusters.serialization().convertValue(variable, EnvVar.class))
                .toList();
    }

    /** Why a pod's container has not started, if the cluster has said. */
    public static Optional<String> obstacle(Pod pod) {
        if (pod.getStatus() == null) {
            return Optional.empty();
        }
        Stream<String> waiting = pod.getStatus().getContainerStatuses().stream()
                .map(status -> status.getState().getWaiting())
                .filter(state -> state != null && state.getMessage() != null)
                .map(state -> state.getReason() + ": " + state.getMessage());
        Stream<String> unscheduled = pod.getStatus().getConditions().stream()
                .filter(condition -> "Unschedulable".equals(condition.getReason()))
                .map(condition -> "Unschedulable: " + condition.getMessage());
        return Stream.concat(waiting, unscheduled).findFirst();
    }

    /** How a pod's container ended, if it failed. */
    public static Stream<String> lastWords(Pod pod) {
        return Stream.ofNullable(pod.getStatus())
                .flatMap(status -> status.getContainerStatuses().stream())
                .map(status -> status.getState().getTerminated())
                .filter(end -> end != null && end.getExitCode() != 0)
                .map(end -> "exit code " + end.getExitCode() + ": "
                        + Text.cut(requireNonNullElse(end.getMessage(), end.getReason()), 500));
    }

    private static Map<String, io.fabric8.kubernetes.api.model.Quantity> quantities(
            @Nullable Map<String, JsonNode> amounts) {
        Map<String, io.fabric8.kubernetes.api.model.Quantity> quantities = new TreeMap<>();
        if (amounts != null) {
            amounts.forEach((name, amount) ->
                    quantities.put(name, new io.fabric8.kubernetes.api.model.Quantity(amount.asText(), "")));
        }
        return quantities;
    }
}
