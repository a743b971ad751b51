package dev.cogwheel.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import org.jspecify.annotations.Nullable;

/** The few parts of a pod that a ModalityModule may give, spelled as in a pod. */
public final class PodParts {
    private PodParts() {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    @ValidationRule(
            value = "has(self.secretRef) != has(self.configMapRef)",
            message = "give one of secretRef and configMapRef")
    public record VariablesFrom(
            @Size(max = 253) @JsonPropertyDescription("Goes before each name.") @Nullable
            String prefix,

            @JsonPropertyDescription("A Secret.") @Nullable SecretRef secretRef,

            @JsonPropertyDescription("A ConfigMap.") @Nullable
            ConfigMapRef configMapRef) {}

    public record ConfigMapRef(
            @Required
            @Size(max = 253)
            @Pattern(Names.OBJECT_NAME)
            @JsonPropertyDescription("The name of a ConfigMap in this namespace.")
            String name) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    @ValidationRule(
            value =
                    "[has(self.persistentVolumeClaim), has(self.emptyDir), has(self.configMap), has(self.secret), has(self.image)].exists_one(given, given)",
            message = "give one of persistentVolumeClaim, emptyDir, configMap, secret and image")
    public record Volume(
            @Required
            @Size(max = 63)
            @Pattern(Names.LABEL_NAME)
            @ValidationRule(
                    value = "!self.startsWith('cogwheel-')",
                    message = "names that start with cogwheel- are taken; choose another")
            @JsonPropertyDescription("Its name in the pod.")
            String name,

            @Required
            @Size(max = 1024)
            @ValidationRule(
                    value = "self.startsWith('/') && !self.matches('^/(opt|etc)/cogwheel(/|$)')",
                    message = "must be an absolute path outside /opt/cogwheel and /etc/cogwheel")
            @JsonPropertyDescription("Where the workers find it.")
            String mountPath,

            @JsonPropertyDescription("Whether they may only read it.") @Nullable
            Boolean readOnly,

            @JsonPropertyDescription("A claim in this namespace.") @Nullable
            Claim persistentVolumeClaim,

            @JsonPropertyDescription("Scratch space that lives as long as the pod.") @Nullable
            EmptyDir emptyDir,

            @JsonPropertyDescription("A ConfigMap's entries as files.") @Nullable
            ConfigMapRef configMap,

            @JsonPropertyDescription("A Secret's entries as files.") @Nullable
            SecretVolume secret,

            @JsonPropertyDescription("The files of an image, where the cluster has image volumes.") @Nullable
            ImageVolume image) {}

    public record Claim(
            @Required @Size(max = 253) @Pattern(Names.OBJECT_NAME) @JsonPropertyDescription("Its name.")
            String claimName) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record EmptyDir(
            @Pattern("^(Memory)?$") @JsonPropertyDescription("Memory, as for /dev/shm.") @Nullable
            String medium,

            @Size(max = 32)
            @Pattern("^[0-9]+([.][0-9]+)?([KMGT]i|[kMGT])?$")
            @JsonPropertyDescription("Such as 10Gi.")
            @Nullable
            String sizeLimit) {}

    public record SecretVolume(
            @Required @Size(max = 253) @Pattern(Names.OBJECT_NAME) @JsonPropertyDescription("Its name.")
            String secretName) {}

    public record ImageVolume(
            @Required @Size(min = 1, max = 512) @JsonPropertyDescription("The image.")
            String reference) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Toleration(
            @Size(max = 317) @JsonPropertyDescription("The taint's key; none means all.") @Nullable
            String key,

            @Pattern("^(Equal|Exists)$") @JsonPropertyDescription("Equal, the default, or Exists.") @Nullable
            String operator,

            @Size(max = 63) @JsonPropertyDescription("The taint's value.") @Nullable
            String value,

            @Pattern("^(NoSchedule|PreferNoSchedule|NoExecute)$")
            @JsonPropertyDescription("The taint's effect; none means all.")
            @Nullable
            String effect,

            @JsonPropertyDescription("How long to stay on a node with a NoExecute taint.") @Nullable
            Integer tolerationSeconds) {}
}
