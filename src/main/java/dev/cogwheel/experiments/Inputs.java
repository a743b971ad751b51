package dev.cogwheel.experiments;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.ConfigMapKeyRef;
import dev.cogwheel.api.Experiment;
import dev.cogwheel.api.ExperimentSpec.Input;
import dev.cogwheel.api.ExperimentSpec.Task;
import dev.cogwheel.api.Modality;
import dev.cogwheel.api.ModalityModule;
import dev.cogwheel.api.ResourceRef;
import dev.cogwheel.reconcile.Entries;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.Surroundings;
import dev.cogwheel.text.Text;
import io.fabric8.kubernetes.api.model.HasMetadata;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Finds what tasks give instead of a prompt: the bytes, and the module that is to hear them. It calls no module. */
final class Inputs {
    /** What of a module's spec can change what it hears. How many pods it has, and where, cannot. */
    private static final List<String> BEHAVIOUR = List.of("modality", "image", "workers", "env", "envFrom", "volumes");

    /** All that the heard text depends on. The entry and the behaviour are digests. */
    @io.quarkus.runtime.annotations.RegisterForReflection
    record Fingerprint(String entry, String mediaType, String module, String behaviour) {
        String key() {
            return Json.digest(this).substring(0, 24);
        }
    }

    /** An input as it is now. Only a run with no cluster can do without the module's resource. */
    @SuppressWarnings("ArrayRecordComponent") // Compared by its fingerprint.
    record Found(byte[] bytes, Optional<ModalityModule> module, Fingerprint fingerprint) {
        boolean passesThrough() {
            return module.map(ModalityModule::getSpec)
                    .filter(spec ->
                            spec.modality() == Modality.TEXT && spec.workers().isEmpty())
                    .isPresent();
        }
    }

    final String namespace;

    /** No operator runs the modules, so they have no status and nobody will bring one up. */
    final boolean local;

    private final Surroundings surroundings;

    private Inputs(Experiment experiment, Surroundings surroundings, boolean local) {
        this.namespace = experiment.ref().namespace();
        this.surroundings = surroundings;
        this.local = local;
    }

    static Inputs inCluster(Experiment experiment, Surroundings surroundings) {
        return new Inputs(experiment, surroundings, false);
    }

    static Inputs local(Experiment experiment, Surroundings surroundings) {
        return new Inputs(experiment, surroundings, true);
    }

    /** By task id. Each ConfigMap is fetched once, and one is held at a time. */
    Map<String, Fingerprint> fingerprints(List<Task> tasks) {
        Map<String, Fingerprint> fingerprints = new TreeMap<>();
        Map<String, Optional<ModalityModule>> modules = new HashMap<>();
        tasks.stream()
                .filter(task -> task.input() != null)
                .collect(Collectors.groupingBy(
                        task -> input(task).configMapKeyRef().name(), TreeMap::new, Collectors.toList()))
                .forEach((name, readers) -> {
                    Optional<Map<String, byte[]>> entries = surroundings.configMap(namespace, name);
                    for (Task task : readers) {
                        Optional<ModalityModule> module =
                                modules.computeIfAbsent(input(task).module(), _ -> module(task));
                        fingerprints.put(task.id(), found(task, entries, module).fingerprint());
                    }
                });
        return fingerprints;
    }

    Found find(Task task) {
        return found(
                task,
                surroundings.configMap(namespace, input(task).configMapKeyRef().name()),
                module(task));
    }

    static Input input(Task task) {
        return requireNonNull(task.input());
    }

    private Optional<ModalityModule> module(Task task) {
        String name = input(task).module();
        Optional<ModalityModule> module = surroundings
                .find(new ResourceRef(HasMetadata.getKind(ModalityModule.class), namespace, name))
                .map(ModalityModule.class::cast);
        if (module.isEmpty() && !local) {
            throw new Failure.Transient(
                    "ModuleNotFound",
                    field(task) + ".module names the ModalityModule " + name + ", which does not exist; create it");
        }
        return module;
    }

    private static Found found(Task task, Optional<Map<String, byte[]>> entries, Optional<ModalityModule> module) {
        Input input = input(task);
        ConfigMapKeyRef ref = input.configMapKeyRef();
        byte[] bytes = Entries.entry(field(task), ref, entries);
        if (bytes.length == 0) {
            throw new Failure.Terminal(
                            "SourceUnreadable",
                            field(task) + ": " + ref.key() + " in the ConfigMap " + ref.name() + " is empty")
                    .checkedEachInterval();
        }
        String behaviour = module.map(found -> Json.digest(((ObjectNode) Json.tree(found.getSpec())).retain(BEHAVIOUR))
                        .substring(0, 16))
                .orElse("");
        return new Found(
                bytes,
                module,
                new Fingerprint(
                        Text.sha256(new String(bytes, StandardCharsets.ISO_8859_1))
                                .substring(0, 24),
                        requireNonNullElse(input.mediaType(), mediaType(ref.key())),
                        input.module(),
                        behaviour));
    }

    /** From a table of its own, because the platform's differs between machines, and a changed type reruns a task. */
    static String mediaType(String key) {
        return switch (key.contains(".") ? Text.fold(key.substring(key.lastIndexOf('.') + 1)) : "") {
            case "wav" -> "audio/wav";
            case "pcm" -> "audio/pcm";
            case "mp3" -> "audio/mpeg";
            case "ogg" -> "audio/ogg";
            case "flac" -> "audio/flac";
            case "m4a" -> "audio/mp4";
            case "png" -> "image/png";
            case "jpg", "jpeg" -> "image/jpeg";
            case "gif" -> "image/gif";
            case "webp" -> "image/webp";
            case "txt" -> "text/plain";
            case "md" -> "text/markdown";
            case "json" -> "application/json";
            default -> "application/octet-stream";
        };
    }

    private static String field(Task task) {
        return "spec.tasks[" + task.id() + "].input";
    }
}
