package dev.cogwheel.chaos;

import dev.cogwheel.testing.Operator;
import dev.cogwheel.testing.Scene;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** The operator's processes, one after another. */
final class Operators {
    private final Scene scene;
    private final List<Operator> started = new CopyOnWriteArrayList<>();
    private final List<String> exits = new ArrayList<>();

    Operators(Scene scene) {
        this.scene = scene;
    }

    /**
     * Every other one holds a Lease. An outage stops the controllers of those and leaves the others' running, and
     * nobody waits long for a dead leader's Lease.
     */
    void start() throws IOException {
        started.add(scene.startOperator(
                Map.of("COGWHEEL_LEADER_ELECT", String.valueOf(started.size() % 2 == 1)), "--workqueue-server"));
    }

    /** The newest, which may be dead. */
    Operator current() {
        return started.getLast();
    }

    void kill() {
        noteExit();
        current().kill();
    }

    private void noteExit() {
        if (!current().alive()) {
            exits.add("process " + started.size() + " ended by itself");
        }
    }

    Check check() throws IOException {
        noteExit();
        List<String> violations = new ArrayList<>(exits);
        for (Operator operator : started) {
            String log = operator.log();
            log.lines().filter(line -> line.contains("unexpected error")).forEach(violations::add);
            if (log.contains(scene.token) || log.contains(World.WEBHOOK_SECRET)) {
                violations.add("a log holds a secret");
            }
        }
        return Check.always("no crash, unexpected error or secret in a log", started.size(), "processes", violations);
    }
}
