package dev.cogwheel.experiments.agent;

import java.util.Map;

/**
 * What one trial asks.
 *
 * @param systemPrompt empty for none
 * @param toolOverrides descriptions that replace the servers', by tool name
 */
public record Question(
        String model, String systemPrompt, Map<String, String> toolOverrides, String prompt, int maxTokens) {}
