package dev.cogwheel.api;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;

public record SecretRef(
        @Required
        @Size(max = 253)
        @Pattern(Names.OBJECT_NAME)
        @JsonPropertyDescription("The name of a Secret in this namespace.")
        String name) {}
