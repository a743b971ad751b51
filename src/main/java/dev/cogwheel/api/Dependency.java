package dev.cogwheel.api;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;

public record Dependency(
        @Required
        @Size(max = 32)
        @ValidationRule(
                value = "self in ['IssueSet', 'PathReconciler', 'Experiment', 'ModalityModule']",
                message = "must be IssueSet, PathReconciler, Experiment or ModalityModule")
        @JsonPropertyDescription("The kind of the resource to wait for.")
        String kind,

        @Required @Size(min = 1, max = 253) @JsonPropertyDescription("Its name, in this namespace.")
        String name) {}
