package dev.cogwheel.api;

import com.fasterxml.jackson.annotation.JsonProperty;

/** What a module hears, sees or says. */
public enum Modality {
    @JsonProperty("Text")
    TEXT,
    @JsonProperty("Voice")
    VOICE,
    @JsonProperty("Vision")
    VISION,
    @JsonProperty("Spatial")
    SPATIAL
}
