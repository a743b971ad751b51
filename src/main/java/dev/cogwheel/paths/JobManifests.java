package dev.cogwheel.paths;

import dev.cogwheel.api.JobHandlerSpec;
import dev.cogwheel.api.Names;
import dev.cogwheel.api.PathReconciler;
import dev.cogwheel.reconcile.Children;
import dev.cogwheel.reconcile.Clusters;
import dev.cogwheel.reconcile.Jobs;
import dev.cogwheel.reconcile.Pods;
import dev.cogwheel.text.Text;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.ConfigMapBuilder;
import io.fabric8.kubernetes.api.model.ContainerBuilder;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.ObjectMetaBuilder;
import io.fabric8.kubernetes.api.model.PodSpecBuilder;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.batch.v1.JobSpecBuilder;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The Job for one key, and the ConfigMap that carries its file. */
record JobManifests(PathReconciler owner, JobHandlerSpec spec, Duration timeout) {
    static final String INPUT = Names.GROUP + "/input";

    private static final String WORKSPACE = "/workspace";

    ConfigMap content(Work work, byte[] content) {
        return new ConfigMapBuilder()
                .withMetadata(metadata(work).build())
                .addToBinaryData("file", Base64.getEncoder().encodeToString(content))
                .build();
    }

    /** A key has one name, so a second Job for it cannot exist. Its annotation says which input it was started on. */
    Job job(Work work, Optional<byte[]> content) {
        String path = work.file().map(Work.File::path).orElse(work.path());
        String mounted = path.startsWith("..") ? "file" : path;
        Map<String, String> variables = new TreeMap<>(Map.of(
                "KEY",
                work.key(),
                "REPOSITORY",
                work.repository(),
                "PATH",
                path,
                "COMMIT",
                work.commit(),
                "DELETED",
                String.valueOf(work.deleted()),
                "FILE",
                content.isPresent() ? WORKSPACE + "/" + mounted : ""));
        String input = Text.sha256(Clusters.serialization().asJson(spec)
                + work.deleted()
                + content.map(Base64.getEncoder()::encodeToString).orElse(work.commit()));

        ContainerBuilder container = Pods.restrictedContainer("handler", spec.image(), spec.resources())
                .withCommand(spec.command())
                .withArgs(spec.args())
                // The kubelet would expand $(NAME) in a path, and so copy a secret variable into it.
                .withEnv(variables.entrySet().stream()
                        .map(variable -> new EnvVar(
                                "COGWHEEL_" + variable.getKey(),
                                variable.getValue().replace("$", "$$"),
                                null))
                        .toList())
                .addAllToEnv(Pods.variables(spec.env()));
        PodSpecBuilder pod = Pods.restrictedPod(spec.runAsUser(), spec.imagePullSecrets())
                .withRestartPolicy("Never")
                .withTerminationGracePeriodSeconds(5L);
        if (content.isPresent()) {
            container
                    .addNewVolumeMount()
                    .withName("file")
                    .withMountPath(WORKSPACE)
                    .withReadOnly(true)
                    .endVolumeMount();
            pod.addNewVolume()
                    .withName("file")
                    .withNewConfigMap()
                    .withName(metadata(work).getName())
                    .addNewItem()
                    .withKey("file")
                    .withPath(mounted)
                    .endItem()
                    .endConfigMap()
                    .endVolume();
        }
        ObjectMeta metadata = metadata(work)
                .addToAnnotations(INPUT, input)
                .addToAnnotations(Names.PATH_ANNOTATION, work.path())
                .build();
        return Jobs.job(
                metadata,
                pod.withContainers(container.build()).build(),
                new JobSpecBuilder().withBackoffLimit(0).withActiveDeadlineSeconds(timeout.toSeconds()));
    }

    private ObjectMetaBuilder metadata(Work work) {
        return Children.metadata(owner, owner.getMetadata().getUid() + " job " + work.path(), Set.of());
    }
}
