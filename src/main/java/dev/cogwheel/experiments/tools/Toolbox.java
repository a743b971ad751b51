package dev.cogwheel.experiments.tools;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/** The tools of all of an Experiment's servers. Safe for many threads. */
public interface Toolbox extends AutoCloseable {
    record Tool(String name, String description, JsonNode inputSchema) {}

    /** What the model is told. An error here is the tool's answer, such as to bad arguments, and no outage. */
    record Result(String text, boolean error) {}

    /**
     * Connects at the first call.
     *
     * @throws Failure where a server cannot be reached, or two servers have a tool of one name
     */
    List<Tool> tools();

    /**
     * Calls one of {@link #tools}.
     *
     * @throws Failure where its server cannot be reached
     */
    Result call(String name, ObjectNode arguments);

    @Override
    void close();
}
