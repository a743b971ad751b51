package dev.cogwheel.api;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import org.jspecify.annotations.Nullable;

@JsonInclude(JsonInclude.Include.NON_NULL)
@ValidationRule(value = "has(self.url) != has(self.secretRef)", message = HandlerSpec.ONE_ADDRESS)
public record ModelTarget(
        @Default("OpenAI")
        @JsonPropertyDescription("The API that the endpoint speaks: OpenAI, which many servers do, or Anthropic.")
        Provider provider,

        @Required @Size(min = 1, max = 200) @JsonPropertyDescription("The model's name at the endpoint.")
        String model,

        @Size(min = 1, max = 2048)
        @JsonPropertyDescription("The API's base, such as http://llm:8000/v1, if it needs no key.")
        @Nullable
        String url,

        @JsonPropertyDescription("A Secret with apiKey, and optionally url and ca.crt.") @Nullable
        SecretRef secretRef,

        @Min(0) @Max(2) @JsonPropertyDescription("Not sent unless it is given.") @Nullable
        Double temperature,

        @JsonPropertyDescription("Sent with every request, to OpenAI's API only.") @Nullable
        Integer seed,

        @JsonPropertyDescription("Asks the model to reason, or not to. Default: the endpoint's.") @Nullable
        Boolean thinking,

        @JsonPropertyDescription(
                "The name of OpenAI's token limit. Default: max_completion_tokens at api.openai.com, and max_tokens elsewhere.")
        @Nullable
        TokenLimitField tokenLimitField,

        @Default("100s")
        @Size(max = 32)
        @ValidationRule(value = Durations.RULE, message = Durations.CURE)
        @JsonPropertyDescription("How long one request may take.")
        String timeout) {

    public ModelTarget {
        provider = requireNonNullElse(provider, Provider.OPEN_AI);
        timeout = requireNonNullElse(timeout, "100s");
    }

    public enum Provider {
        @JsonProperty("OpenAI")
        OPEN_AI,
        @JsonProperty("Anthropic")
        ANTHROPIC
    }

    public enum TokenLimitField {
        @JsonProperty("max_tokens")
        MAX_TOKENS,
        @JsonProperty("max_completion_tokens")
        MAX_COMPLETION_TOKENS
    }
}
