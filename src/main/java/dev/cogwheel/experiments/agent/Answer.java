package dev.cogwheel.experiments.agent;

import java.util.List;

/**
 * What a model did in one trial. It is stored as JSON, as the trial's transcript.
 *
 * @param content the last reply, without its reasoning
 * @param latencyMillis the time of the requests that were answered, tool calls included and waits for a retry not
 * @param tokens input and output of all turns
 */
public record Answer(
        String content, String reasoning, List<ToolCall> toolCalls, Ending ending, long latencyMillis, long tokens) {
    public enum Ending {
        COMPLETE,
        TRUNCATED,
        REFUSED,
        OUT_OF_TURNS
    }

    /**
     * One call.
     *
     * @param name as the tool's server spells it
     * @param arguments as the model wrote them, which may not be JSON; {@code {}} where it wrote none
     */
    public record ToolCall(String name, String arguments, String result, boolean error) {}
}
