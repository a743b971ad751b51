package dev.cogwheel.supervisor;

import com.fasterxml.jackson.databind.node.ObjectNode;

/**
 * A worker at one moment.
 *
 * @param pid zero while no process runs
 * @param restarts those that count against {@code maxRestarts}
 * @param starts all attempts to start it
 */
record WorkerStatus(String name, State state, long pid, int restarts, long starts, int backlog, String lastError) {
    /** From best to worst. */
    enum State {
        HEALTHY,
        STARTING,
        DEGRADED,
        STOPPED,
        CRASHED
    }

    ObjectNode json() {
        ObjectNode json = Json.object().put("name", name).put("state", Json.title(state));
        if (pid != 0) {
            json.put("pid", pid);
        }
        json.put("restarts", restarts);
        return lastError.isEmpty() ? json : json.put("lastError", lastError);
    }
}
