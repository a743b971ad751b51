package dev.cogwheel.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Quantities are kept as written and judged by the API server, when it admits the pod. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record ComputeResources(
        @JsonPropertyDescription("What the container needs, such as cpu: 100m.") @Nullable
        Map<String, JsonNode> requests,

        @JsonPropertyDescription("What it may use, such as memory: 256Mi.") @Nullable
        Map<String, JsonNode> limits) {}
