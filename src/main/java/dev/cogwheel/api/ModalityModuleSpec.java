package dev.cogwheel.api;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.crd.generator.annotation.PrinterColumn;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.model.annotation.SpecReplicas;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

@JsonInclude(JsonInclude.Include.NON_NULL)
@ValidationRule(
        value = "self.modality == 'Text' || (has(self.workers) && size(self.workers) > 0)",
        message = ModalityModuleSpec.NEEDS_WORKERS)
@ValidationRule(
        value = "has(self.image) || !has(self.workers) || size(self.workers) == 0",
        message = ModalityModuleSpec.NEEDS_IMAGE)
public record ModalityModuleSpec(
        boolean suspend,
        boolean dryRun,

        @ValidationRule(value = Durations.RULE, message = Durations.CURE)
        String interval,

        List<Dependency> dependsOn,
        int wave,

        @Required
        @PrinterColumn(name = "Modality")
        @JsonPropertyDescription("What the module hears, sees or says. Text needs no workers.")
        Modality modality,

        @Size(min = 1, max = 512)
        @JsonPropertyDescription("The workers' image, which needs glibc and nothing of Cogwheel.")
        @Nullable
        String image,

        @Size(max = 16)
        @ValidationRule(
                value = "self.all(w, self.exists_one(o, o.name == w.name))",
                message = "give each worker a name of its own")
        @ValidationRule(
                value = "self.all(w, !has(w.role) || self.exists_one(o, has(o.role) && o.role == w.role))",
                message = "give each role to one worker")
        @JsonPropertyDescription("Subprocesses that speak JSON lines on stdin and stdout.")
        List<Worker> workers,

        @Default("1") @Min(0) @Max(100) @SpecReplicas @JsonPropertyDescription("How many pods run the workers.")
        Integer replicas,

        @Default("5")
        @Min(0)
        @JsonPropertyDescription("After this many restarts with no healthy stretch, a worker is Crashed.")
        Integer maxRestarts,

        @Default("10s")
        @Size(max = 32)
        @ValidationRule(value = Durations.RULE, message = Durations.CURE)
        @JsonPropertyDescription("How often workers are probed.")
        String healthInterval,

        @Default("60s")
        @Size(max = 32)
        @ValidationRule(value = Durations.RULE, message = Durations.CURE)
        @JsonPropertyDescription("How long a worker may take over one request.")
        String requestTimeout,

        @Default("2m")
        @Size(max = 32)
        @ValidationRule(value = Durations.RULE, message = Durations.CURE)
        @JsonPropertyDescription("How long a worker may take to say that it is ready.")
        String startupTimeout,

        @Default("RollingUpdate")
        @JsonPropertyDescription("Recreate stops the old pods first, for a GPU or a volume that only one pod can have.")
        Strategy strategy,

        @Size(max = 64) @JsonPropertyDescription("The workers' variables.")
        List<Variable> env,

        @Size(max = 16) @JsonPropertyDescription("Secrets and ConfigMaps whose entries become variables.")
        List<PodParts.VariablesFrom> envFrom,

        @JsonPropertyDescription("Requests and limits for the workers and their supervisor together, GPUs included.")
        @Nullable
        ComputeResources resources,

        @Size(max = 16) @JsonPropertyDescription("Volumes, each with its place in the container.")
        List<PodParts.Volume> volumes,

        @JsonPropertyDescription("Labels that the node must have.")
        Map<String, String> nodeSelector,

        @Size(max = 16) @JsonPropertyDescription("Taints that the node may have.")
        List<PodParts.Toleration> tolerations,

        @Size(max = 16) @JsonPropertyDescription("Secrets for pulling this image and Cogwheel's own.")
        List<SecretRef> imagePullSecrets,

        @Default("65532") @Min(1) @JsonPropertyDescription("The user to run as, whatever the image says.")
        Integer runAsUser,

        @Min(1) @JsonPropertyDescription("The group that owns the volumes. Default: the number in runAsUser.") @Nullable
        Integer fsGroup)
        implements CommonSpec {
    public static final String NEEDS_WORKERS = "spec.workers must name a worker, unless the modality is Text";
    public static final String NEEDS_IMAGE = "spec.image must name the image that the workers run in";

    public ModalityModuleSpec {
        interval = requireNonNullElse(interval, DEFAULT_INTERVAL);
        dependsOn = requireNonNullElse(dependsOn, List.of());
        workers = requireNonNullElse(workers, List.of());
        replicas = requireNonNullElse(replicas, 1);
        maxRestarts = requireNonNullElse(maxRestarts, 5);
        healthInterval = requireNonNullElse(healthInterval, "10s");
        requestTimeout = requireNonNullElse(requestTimeout, "60s");
        startupTimeout = requireNonNullElse(startupTimeout, "2m");
        strategy = requireNonNullElse(strategy, Strategy.ROLLING_UPDATE);
        env = requireNonNullElse(env, List.of());
        envFrom = requireNonNullElse(envFrom, List.of());
        volumes = requireNonNullElse(volumes, List.of());
        nodeSelector = requireNonNullElse(nodeSelector, Map.of());
        tolerations = requireNonNullElse(tolerations, List.of());
        imagePullSecrets = requireNonNullElse(imagePullSecrets, List.of());
        runAsUser = requireNonNullElse(runAsUser, 65_532);
    }

    public enum Strategy {
        @JsonProperty("RollingUpdate")
        ROLLING_UPDATE,
        @JsonProperty("Recreate")
        RECREATE
    }

    public enum Role {
        @JsonProperty("Gate")
        GATE,
        @JsonProperty("Decoder")
        DECODER,
        @JsonProperty("Encoder")
        ENCODER
    }

    @JsonInclude(JsonInclude.Include.NON_NULL)
    @ValidationRule(value = "has(self.role) == has(self.op)", message = "give role and op together, or neither")
    public record Worker(
            @Required
            @Size(max = 63)
            @Pattern(Names.LABEL_NAME)
            @JsonPropertyDescription("Its name in routes, logs and status.")
            String name,

            @JsonPropertyDescription("Its part in perceiving or acting. Without one it is reached by name only.")
            @Nullable
            Role role,

            @Size(max = 63)
            @Pattern("^[A-Za-z0-9_.-]+$")
            @JsonPropertyDescription("The operation that plays the role.")
            @Nullable
            String op,

            @Required
            @Size(min = 1, max = 64)
            @JsonPropertyDescription("The program and its arguments. No shell reads them.")
            List<@Size(max = 16384) String> command) {}
}
