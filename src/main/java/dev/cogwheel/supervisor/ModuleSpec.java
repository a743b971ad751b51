package dev.cogwheel.supervisor;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The part of a ModalityModule's spec that the supervisor acts on. */
public record ModuleSpec(
        Modality modality,
        List<WorkerSpec> workers,
        int maxRestarts,
        Duration healthInterval,
        Duration requestTimeout,
        Duration startupTimeout) {
    public enum Modality {
        TEXT,
        VOICE,
        VISION,
        SPATIAL
    }

    public enum Role {
        GATE,
        DECODER,
        ENCODER
    }

    /** A worker with no duty is reached only by its name. */
    public record WorkerSpec(String name, @Nullable Duty duty, List<String> command) {}

    public record Duty(Role role, String op) {}
}
