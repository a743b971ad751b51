package dev.cogwheel.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import org.jspecify.annotations.Nullable;

@JsonInclude(JsonInclude.Include.NON_NULL)
@ValidationRule(value = "has(self.url) != has(self.secretRef)", message = HandlerSpec.ONE_ADDRESS)
public record ToolServer(
        @Required @Size(min = 1, max = 63) @JsonPropertyDescription("Names the server in messages.")
        String name,

        @Size(min = 1, max = 2048) @JsonPropertyDescription("The MCP endpoint, if it needs no credential.") @Nullable
        String url,

        @JsonPropertyDescription("A Secret with url, and optionally token and ca.crt.") @Nullable
        SecretRef secretRef,

        @JsonPropertyDescription("StreamableHTTP or SSE. Default: SSE if the URL ends in /sse.") @Nullable
        Transport transport) {

    public enum Transport {
        @JsonProperty("StreamableHTTP")
        STREAMABLE_HTTP,
        @JsonProperty("SSE")
        SSE
    }
}
