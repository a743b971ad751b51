package dev.cogwheel.testing.model;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;

/**
 * A request to either API.
 *
 * @param system empty for none
 * @param toolDescriptions by the name that was sent
 * @param toolResults of all turns so far
 */
public record Asked(
        String model,
        String system,
        String prompt,
        Map<String, String> toolDescriptions,
        List<String> toolResults,
        JsonNode body) {}
