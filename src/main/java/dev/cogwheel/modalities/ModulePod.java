package dev.cogwheel.modalities;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.ComputeResources;
import dev.cogwheel.api.Durations;
import dev.cogwheel.api.ModalityModule;
import dev.cogwheel.api.ModalityModuleSpec;
import dev.cogwheel.api.Names;
import dev.cogwheel.reconcile.Clusters;
import dev.cogwheel.reconcile.OwnImage;
import dev.cogwheel.reconcile.Pods;
import dev.cogwheel.supervisor.Supervisor;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.EnvFromSource;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Probe;
import io.fabric8.kubernetes.api.model.ProbeBuilder;
import io.fabric8.kubernetes.api.model.Toleration;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.api.model.VolumeMount;
import io.fabric8.kubernetes.api.model.VolumeMountBuilder;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A module's pod: Cogwheel is copied in beside the user's image, and supervises the workers there. */
record ModulePod(ModalityModule module, OwnImage ownImage) {
    static final String MANIFEST = Names.GROUP + "/manifest";
    static final String TOKEN = Names.GROUP + "/token-fingerprint";
    static final String TEMPLATE = Names.GROUP + "/template";
    static final String CONTAINER = "workers";

    /** Where Cogwheel's image has it too, which keeps its AOT cache valid. */
    private static final String HOME = "/opt/cogwheel";

    static final String JAVA = HOME + "/runtime/bin/java";
    private static final String SETTINGS = "/etc/cogwheel";
    private static final List<String> SUPERVISED =
            List.of("modality", "workers", "maxRestarts", "healthInterval", "requestTimeout", "startupTimeout");
    private static final KubernetesSerialization JSON = Clusters.serialization();

    /** A stopping pod serves on until every node has taken it out of the Service. */
    private static final int LINGER_SECONDS = 5;

    /** For the shutdown command, SIGTERM and SIGKILL. */
    private static final int STOP_SECONDS = 15;

    /** What the supervisor reads: no more than it acts on, so that other changes roll no pod. */
    static String manifest(ModalityModule module) {
        ObjectNode manifest = JsonNodeFactory.instance
                .objectNode()
                .put("apiVersion", module.getApiVersion())
                .put("kind", module.getKind());
        manifest.set(
                "spec", JSON.convertValue(module.getSpec(), ObjectNode.class).retain(SUPERVISED));
        return manifest.toString();
    }

    /** Whether a pod was made from the Deployment's present template. */
    static boolean runs(Pod pod, io.fabric8.kubernetes.api.model.apps.Deployment deployment) {
        return pod.getMetadata()
                .getAnnotations()
                .entrySet()
                .containsAll(deployment
                        .getSpec()
                        .getTemplate()
                        .getMetadata()
                        .getAnnotations()
                        .entrySet());
    }

    /** To perceive is to ask a gate and then a decoder. */
    static Duration longestRequest(ModalityModuleSpec spec) {
        return Durations.parse(spec.requestTimeout()).orElseThrow().multipliedBy(2);
    }

    PodSpec spec() {
        ModalityModuleSpec spec = module.getSpec();
        return Pods.restrictedPod(spec.runAsUser(), ownImage.pullSecretsWith(spec.imagePullSecrets()))
                .editSecurityContext()
                .withFsGroup((long) requireNonNullElse(spec.fsGroup(), spec.runAsUser()))
                // Otherwise every start walks a whole volume of models.
                .withFsGroupChangePolicy("OnRootMismatch")
                .endSecurityContext()
                // A JVM reaps no orphans; this way the pod's pause process does.
                .withShareProcessNamespace(true)
                .withTerminationGracePeriodSeconds(
                        LINGER_SECONDS + longestRequest(spec).toSeconds() + STOP_SECONDS)
                .withNodeSelector(new TreeMap<>(spec.nodeSelector()))
                .withTolerations(converted(spec.tolerations(), Toleration.class))
                .withInitContainers(copier())
                .withContainers(supervisor())
                .addNewVolume()
                .withName("cogwheel-home")
                .withNewEmptyDir()
                .endEmptyDir()
                .endVolume()
                .addNewVolume()
                .withName("cogwheel-settings")
                .withNewDownwardAPI()
                .addNewItem()
                .withPath("module.json")
                .withNewFieldRef("v1", "metadata.annotations['" + MANIFEST + "']")
                .endItem()
                .endDownwardAPI()
                .endVolume()
                .addAllToVolumes(spec.volumes().stream()
                        .map(volume -> JSON.convertValue(
                                JSON.convertValue(volume, ObjectNode.class).without(List.of("mountPath", "readOnly")),
                                Volume.class))
                        .toList())
                .build();
    }

    private Container copier() {
        ComputeResources given = module.getSpec().resources();
        // A quota wants these of every container, and an init container's add nothing to the pod's.
        ComputeResources resources = given == null
                ? null
                : new ComputeResources(cpuAndMemory(given.requests()), cpuAndMemory(given.limits()));
        return Pods.restrictedContainer("cogwheel", ownImage.name(), resources)
                .withCommand(
                        "cp", "-R", "--preserve=timestamps", HOME + "/bin", HOME + "/lib", HOME + "/runtime", "/copy")
                .withTerminationMessagePolicy("FallbackToLogsOnError")
                .addNewVolumeMount()
                .withName("cogwheel-home")
                .withMountPath("/copy")
                .endVolumeMount()
                .build();
    }

    private Container supervisor() {
        ModalityModuleSpec spec = module.getSpec();
        return Pods.restrictedContainer(CONTAINER, requireNonNull(spec.image()), spec.resources())
                // Not through the launcher, which needs a shell that the image may lack.
                .withCommand(
                        JAVA,
                        "@" + HOME + "/bin/jvm.options",
                        "-XX:AOTCache=" + HOME + "/lib/cogwheel.aot",
                        "-jar",
                        HOME + "/lib/quarkus-run.jar")
                .withArgs(
                        "supervise",
                        "-f",
                        SETTINGS + "/module.json",
                        "--listen",
                        "0.0.0.0:" + Manifests.PORT,
                        "--linger",
                        LINGER_SECONDS + "s")
                .withEnvFrom(converted(spec.envFrom(), EnvFromSource.class))
                .withEnv(Pods.variables(spec.env()))
                .addNewEnv()
                .withName(Supervisor.TOKEN_VARIABLE)
                .withNewValueFrom()
                .withNewSecretKeyRef(
                        Token.KEY,
                        ModalityModule.tokenSecret(module.ref().name()).name(),
                        null)
                .endValueFrom()
                .endEnv()
                .addNewPort()
                .withName("http")
                .withContainerPort(Manifests.PORT)
                .endPort()
                .withStartupProbe(probe("/healthz", 1, 120))
                .withLivenessProbe(probe("/healthz", 10, 6))
                .withReadinessProbe(probe("/readyz", 2, 2))
                .withTerminationMessagePolicy("FallbackToLogsOnError")
                .withVolumeMounts(mount("cogwheel-home", HOME, true), mount("cogwheel-settings", SETTINGS, true))
                .addAllToVolumeMounts(spec.volumes().stream()
                        .map(volume -> mount(volume.name(), volume.mountPath(), volume.readOnly()))
                        .toList())
                .build();
    }

    private static VolumeMount mount(String name, String path, @Nullable Boolean readOnly) {
        return new VolumeMountBuilder()
                .withName(name)
                .withMountPath(path)
                .withReadOnly(readOnly)
                .build();
    }

    private static Probe probe(String path, int periodSeconds, int misses) {
        return new ProbeBuilder()
                .withNewHttpGet()
                .withPath(path)
                .withNewPort(Manifests.PORT)
                .endHttpGet()
                .withPeriodSeconds(periodSeconds)
                .withTimeoutSeconds(5)
                .withFailureThreshold(misses)
                .build();
    }

    private static Map<String, JsonNode> cpuAndMemory(@Nullable Map<String, JsonNode> amounts) {
        Map<String, JsonNode> kept = new TreeMap<>(requireNonNullElse(amounts, Map.of()));
        kept.keySet().retainAll(Set.of("cpu", "memory"));
        return kept;
    }

    private static <T> List<T> converted(List<?> parts, Class<T> type) {
        return parts.stream().map(part -> JSON.convertValue(part, type)).toList();
    }
}
