package dev.cogwheel.api;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;

public record ConfigMapKeyRef(
        @Required
        @Size(max = 253)
        @Pattern(Names.OBJECT_NAME)
        @JsonPropertyDescription("The name of a ConfigMap in this namespace.")
        String name,

        @Required @Size(min = 1, max = 253) @JsonPropertyDescription("A key of its data or binaryData.")
        String key) {}
