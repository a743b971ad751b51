package dev.cogwheel.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import org.jspecify.annotations.Nullable;

/** An environment variable, spelled as in a pod. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@ValidationRule(value = "!(has(self.value) && has(self.valueFrom))", message = "give value or valueFrom, not both")
public record Variable(
        @Required @Size(min = 1, max = 253) @JsonPropertyDescription("The variable's name.")
        String name,

        @JsonPropertyDescription("Its value.") @Nullable String value,

        @JsonPropertyDescription("Where its value is kept.") @Nullable
        Source valueFrom) {

    @JsonInclude(JsonInclude.Include.NON_NULL)
    @ValidationRule(
            value = "has(self.secretKeyRef) != has(self.configMapKeyRef)",
            message = "give one of secretKeyRef and configMapKeyRef")
    public record Source(
            @JsonPropertyDescription("An entry of a Secret.") @Nullable
            SecretKeyRef secretKeyRef,

            @JsonPropertyDescription("An entry of a ConfigMap.") @Nullable
            ConfigMapKeyRef configMapKeyRef) {}

    public record SecretKeyRef(
            @Required
            @Size(max = 253)
            @io.fabric8.generator.annotation.Pattern(Names.OBJECT_NAME)
            @JsonPropertyDescription("The name of a Secret in this namespace.")
            String name,

            @Required @Size(min = 1, max = 253) @JsonPropertyDescription("One of its keys.")
            String key) {}
}
