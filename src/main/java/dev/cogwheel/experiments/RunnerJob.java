package dev.cogwheel.experiments;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.api.Experiment;
import dev.cogwheel.api.ExperimentSpec;
import dev.cogwheel.api.Names;
import dev.cogwheel.reconcile.Children;
import dev.cogwheel.reconcile.Jobs;
import dev.cogwheel.reconcile.Pods;
import dev.cogwheel.text.Text;
import io.fabric8.kubernetes.api.model.ContainerBuilder;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.PodSpecBuilder;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.SecretBuilder;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.batch.v1.JobSpecBuilder;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;

/** The Indexed Job for a run, and the Secret that tells its pods where to report. */
record RunnerJob(Experiment owner, Wish wish, RunnerSettings settings) {
    static final String MOUNT = "/var/run/cogwheel";
    static final String TICKET = "ticket";

    private static final String INPUT = Names.GROUP + "/input";
    private static final String SECRET = Names.GROUP + "/ticket";
    private static final int USER = 65_532;

    /** What a pod is given. The token is good for one run. */
    @io.quarkus.runtime.annotations.RegisterForReflection
    record Ticket(int version, String token, String namespace, String name, RunnerSettings settings) {
        static final int VERSION = 1;

        /** Nothing if it is of another version. */
        static Optional<Ticket> read(byte[] stored) {
            JsonNode fields = Json.read(new String(stored, UTF_8), JsonNode.class);
            return fields.path("version").asInt() == VERSION
                    ? Optional.of(Json.convert(fields, Ticket.class))
                    : Optional.empty();
        }

        @Override
        public String toString() {
            return namespace + "/" + name;
        }
    }

    RunnerJob {
        if (settings.selfUrl().isEmpty()) {
            throw Matrix.invalid(
                    "spec.runner needs an operator with --self-url, which the chart gives; or remove spec.runner");
        }
    }

    Job job(String run) {
        ExperimentSpec.Runner runner = requireNonNull(wish.spec().runner());
        String secret = Children.name(owner, UUID.randomUUID().toString());
        ObjectMeta metadata = Children.metadata(owner, owner.getMetadata().getUid() + " runner", Set.of())
                .addToAnnotations(INPUT, Text.sha256(run + wish.key()))
                .addToAnnotations(SECRET, secret)
                .build();
        ContainerBuilder container = Pods.restrictedContainer(
                        "runner", settings.image().name(), runner.resources())
                .withArgs("run-trials")
                .editSecurityContext()
                .withReadOnlyRootFilesystem(true)
                .endSecurityContext()
                .withTerminationMessagePolicy("FallbackToLogsOnError");
        PodSpecBuilder pod = Pods.restrictedPod(USER, settings.image().pullSecretsWith(runner.imagePullSecrets()))
                .withRestartPolicy("Never");
        Map<String, String> mounts = new TreeMap<>(Map.of("run", secret));
        wish.matrix().definition.secrets().forEach(name -> mounts.put("secrets/" + name, name));
        mounts.forEach((path, name) -> {
            String volume = "secret-" + Text.sha256(path).substring(0, 8);
            container
                    .addNewVolumeMount()
                    .withName(volume)
                    .withMountPath(MOUNT + "/" + path)
                    .withReadOnly(true)
                    .endVolumeMount();
            pod.addNewVolume()
                    .withName(volume)
                    .withNewSecret()
                    .withSecretName(name)
                    .endSecret()
                    .endVolume();
        });
        return Jobs.job(
                metadata,
                pod.withContainers(container.build()).build(),
                new JobSpecBuilder()
                        .withCompletionMode("Indexed")
                        .withCompletions(pods(wish))
                        .withParallelism(pods(wish))
                        .withBackoffLimit(3 + pods(wish)));
    }

    /** No more than the concurrency, which the pods share. */
    static int pods(Wish wish) {
        return Math.min(requireNonNull(wish.spec().runner()).pods(), wish.spec().concurrency());
    }

    /** It belongs to the Job and goes with it, so the operator needs no right to delete Secrets. */
    Secret ticket(Job created, String token) {
        return new SecretBuilder()
                .withMetadata(Children.metadata(created, "", Set.of())
                        .withName(secretOf(created))
                        .build())
                .addToStringData(
                        TICKET,
                        Json.write(new Ticket(
                                Ticket.VERSION,
                                token,
                                owner.ref().namespace(),
                                owner.ref().name(),
                                settings)))
                .build();
    }

    static String secretOf(Job job) {
        return job.getMetadata().getAnnotations().getOrDefault(SECRET, "none");
    }

    static boolean sameInput(Job one, Job other) {
        return Objects.equals(
                one.getMetadata().getAnnotations().get(INPUT),
                other.getMetadata().getAnnotations().get(INPUT));
    }
}
