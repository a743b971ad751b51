package dev.cogwheel.api;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import java.util.List;
import org.jspecify.annotations.Nullable;

@JsonInclude(JsonInclude.Include.NON_NULL)
@ValidationRule(
        value =
                "[has(self.rules), has(self.job), has(self.http), has(self.grpc), has(self.experiment)].exists_one(given, given)",
        message = HandlerSpec.ONE)
public record HandlerSpec(
        @Size(min = 1, max = 100) @JsonPropertyDescription("Checks that the operator makes itself.") @Nullable
        List<Rule> rules,

        @JsonPropertyDescription("A Kubernetes Job for each key, which prints its findings.") @Nullable
        JobHandlerSpec job,

        @JsonPropertyDescription("An endpoint that gets a POST for each key.") @Nullable
        Http http,

        @JsonPropertyDescription("A reconciler that speaks chainguard.workqueue, and does its own writing.") @Nullable
        Grpc grpc,

        @JsonPropertyDescription("An Experiment to run again at each push.") @Nullable
        ExperimentRef experiment) {

    public static final String ONE = "give exactly one of rules, job, http, grpc and experiment";
    public static final String ONE_CHECK = "give exactly one of mustMatch, mustNotMatch and cel";
    public static final String ONE_ADDRESS =
            "give url or secretRef, not both: a credential goes only to the url in its Secret";

    @JsonInclude(JsonInclude.Include.NON_NULL)
    @ValidationRule(
            value = "[has(self.mustMatch), has(self.mustNotMatch), has(self.cel)].exists_one(given, given)",
            message = ONE_CHECK)
    public record Rule(
            @Required
            @Size(min = 1, max = 100)
            @JsonPropertyDescription("Names the finding. Rules with one id share an issue.")
            String id,

            @Size(max = 1000) @JsonPropertyDescription("What to tell whoever broke the rule.") @Nullable
            String message,

            @Size(min = 1, max = 1000) @JsonPropertyDescription("An RE2 expression that the file must hold.") @Nullable
            String mustMatch,

            @Size(min = 1, max = 1000)
            @JsonPropertyDescription("An RE2 expression that the file must not hold.")
            @Nullable
            String mustNotMatch,

            @Size(min = 1, max = 4000)
            @JsonPropertyDescription("A CEL expression over doc, path and content that must be true for each document.")
            @Nullable
            String cel) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    @ValidationRule(value = "has(self.url) != has(self.secretRef)", message = ONE_ADDRESS)
    public record Http(
            @Size(min = 1, max = 2048) @JsonPropertyDescription("The endpoint, if it needs no credential.") @Nullable
            String url,

            @JsonPropertyDescription("A Secret with url, and optionally token and ca.crt.") @Nullable
            SecretRef secretRef,

            @Default("1m")
            @Size(max = 32)
            @ValidationRule(value = Durations.RULE, message = Durations.CURE)
            @JsonPropertyDescription("How long one call may take.")
            String timeout) {
        public Http {
            timeout = requireNonNullElse(timeout, "1m");
        }
    }

    public record ExperimentRef(
            @Required
            @Size(max = 253)
            @io.fabric8.generator.annotation.Pattern(Names.OBJECT_NAME)
            @JsonPropertyDescription("Its name, in this namespace.")
            String name) {}

    public record Grpc(
            @Required
            @Size(min = 1, max = 300)
            @JsonPropertyDescription("HOST:PORT for plaintext, or https://HOST for TLS.")
            String address,

            @Default("15m")
            @Size(max = 32)
            @ValidationRule(value = Durations.RULE, message = Durations.CURE)
            @JsonPropertyDescription("How long one call may take.")
            String timeout) {
        public Grpc {
            timeout = requireNonNullElse(timeout, "15m");
        }
    }
}
