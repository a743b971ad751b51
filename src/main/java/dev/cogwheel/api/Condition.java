package dev.cogwheel.api;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Required;

public record Condition(
        @Required @JsonPropertyDescription("Ready, Reconciling or Stalled.")
        String type,

        @Required @JsonPropertyDescription("True or False.") String status,

        @Required @JsonPropertyDescription("The cause, as one word.")
        String reason,

        @Required @JsonPropertyDescription("The cause and its cure, for people.")
        String message,

        @Required @JsonPropertyDescription("When the status last changed.")
        String lastTransitionTime,

        @Max(Names.LARGEST) @JsonPropertyDescription("The generation that this condition speaks of.")
        long observedGeneration) {

    public static final String READY = "Ready";
    public static final String RECONCILING = "Reconciling";
    public static final String STALLED = "Stalled";

    public boolean holds() {
        return status.equals("True");
    }
}
