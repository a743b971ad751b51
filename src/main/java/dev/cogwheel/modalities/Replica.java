package dev.cogwheel.modalities;

import dev.cogwheel.api.ModalityModuleStatus;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.List;
import java.util.Set;

/**
 * One pod of a module.
 *
 * @param workers what its supervisor said, or none where it gave no answer
 * @param reviving whether its crashed workers are owed a restart
 */
record Replica(Pod pod, List<ModalityModuleStatus.Worker> workers, boolean reviving) {
    List<String> crashed() {
        return workers.stream()
                .filter(worker -> worker.state() == ModalityModuleStatus.State.CRASHED)
                .map(ModalityModuleStatus.Worker::name)
                .toList();
    }

    static boolean serving(Pod pod) {
        return pod.getStatus().getConditions().stream()
                .anyMatch(condition -> condition.getType().equals("Ready")
                        && condition.getStatus().equals("True"));
    }

    /** Neither on its way out, nor the remains of an evicted pod. */
    static boolean alive(Pod pod) {
        return !pod.isMarkedForDeletion()
                && pod.getStatus() != null
                && !Set.of("Failed", "Succeeded")
                        .contains(String.valueOf(pod.getStatus().getPhase()));
    }
}
