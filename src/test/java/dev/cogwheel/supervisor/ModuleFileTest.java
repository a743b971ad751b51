package dev.cogwheel.supervisor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ModuleFileTest {
    private static ModuleSpec parse(String spec) {
        return ModuleFile.parse("apiVersion: cogwheel.dev/v1alpha1\nkind: ModalityModule\nspec: {" + spec + "}");
    }

    @Test
    void hasDefaultsAndPassesOverOtherFields() {
        assertThat(parse("modality: Text, image: a, replicas: 2"))
                .isEqualTo(new ModuleSpec(
                        ModuleSpec.Modality.TEXT,
                        List.of(),
                        5,
                        Duration.ofSeconds(10),
                        Duration.ofMinutes(1),
                        Duration.ofMinutes(2)));
    }

    @Test
    void namesTheFieldAtFault() {
        Map.of(
                        "modality: Smell", "spec.modality must be one of Text, Voice, Vision, Spatial",
                        "modality: Voice", "spec.workers must",
                        "modality: Text, maxRestarts: -1", "spec.maxRestarts must",
                        "modality: Text, startupTimeout: 5", "spec.startupTimeout must",
                        "modality: Text, workers: [{name: a, cmd: [a]}]", "spec.workers[0].cmd is unknown",
                        "modality: Text, workers: [{name: a, command: a}]", "spec.workers[0].command must",
                        "modality: Text, workers: [{name: a, command: [a, 1]}]", "spec.workers[0].command[1] must",
                        "modality: Text, workers: [{name: a, role: Gate, command: [a]}]", "spec.workers[0].op must",
                        "modality: Text, workers: [{name: a, command: [a]}, {name: a, command: [a]}]",
                                "spec.workers[1].name is")
                .forEach((spec, complaint) ->
                        assertThatThrownBy(() -> parse(spec)).hasMessageStartingWith(complaint));
    }
}
