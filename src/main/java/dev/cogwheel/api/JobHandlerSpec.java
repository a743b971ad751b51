package dev.cogwheel.api;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import java.util.List;
import org.jspecify.annotations.Nullable;

@JsonInclude(JsonInclude.Include.NON_NULL)
public record JobHandlerSpec(
        @Required @Size(min = 1, max = 512) @JsonPropertyDescription("The image to run.")
        String image,

        @Size(max = 64) @JsonPropertyDescription("Replaces the image's entry point.")
        List<String> command,

        @Size(max = 64) @JsonPropertyDescription("The arguments. $(COGWHEEL_FILE) is the mounted file.")
        List<String> args,

        @Size(max = 64) @JsonPropertyDescription("Variables, beside the COGWHEEL_ ones.")
        List<Variable> env,

        @JsonPropertyDescription("The container's requests and limits.") @Nullable
        ComputeResources resources,

        @Size(max = 16) @JsonPropertyDescription("Secrets for pulling the image.")
        List<SecretRef> imagePullSecrets,

        @Default("65532") @Min(1) @JsonPropertyDescription("The user to run as, whatever the image says.")
        Integer runAsUser,

        @Default("10m")
        @Size(max = 32)
        @ValidationRule(value = Durations.RULE, message = Durations.CURE)
        @JsonPropertyDescription("The Job's deadline.")
        String timeout,

        @Default("[0]")
        @Size(min = 1, max = 16)
        @JsonPropertyDescription("Exit codes that are no failure. Add 1 for a linter that exits so on findings.")
        List<Integer> successExitCodes) {

    public JobHandlerSpec {
        command = requireNonNullElse(command, List.of());
        args = requireNonNullElse(args, List.of());
        env = requireNonNullElse(env, List.of());
        imagePullSecrets = requireNonNullElse(imagePullSecrets, List.of());
        runAsUser = requireNonNullElse(runAsUser, 65_532);
        timeout = requireNonNullElse(timeout, "10m");
        successExitCodes = requireNonNullElse(successExitCodes, List.of(0));
    }
}
