package dev.cogwheel.experiments;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.cogwheel.api.ExperimentSpec;
import dev.cogwheel.api.ExperimentSpec.SystemPrompt;
import dev.cogwheel.api.ExperimentSpec.Task;
import dev.cogwheel.api.ExperimentSpec.ToolDescription;
import dev.cogwheel.api.ModelTarget;
import dev.cogwheel.api.SecretRef;
import dev.cogwheel.api.ToolServer;
import dev.cogwheel.diff.Change;
import dev.cogwheel.diff.Differ;
import dev.cogwheel.diff.ListRule;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The part of a spec that results depend on. Each run keeps its own, which is how an issue can say what changed. */
@io.quarkus.runtime.annotations.RegisterForReflection
record Definition(
        ModelTarget target,
        @Nullable ModelTarget judge,
        List<ToolServer> tools,
        int maxTurns,
        List<SystemPrompt> systemPrompts,
        List<ToolDescription> toolDescriptions,
        List<String> models,
        List<Task> tasks,
        int repeats,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, Inputs.Fingerprint> inputs) {
    private static final Set<String> AXES = Set.of("systemPrompts", "toolDescriptions", "tasks");
    private static final Differ DIFFER = new Differ(
            path -> path.size() == 1 && AXES.contains(path.getFirst())
                    ? new ListRule.ByIdentifier(item -> item.path("id").asText(), false)
                    : new ListRule.ByIndex(),
            _ -> true);

    Definition {
        inputs = requireNonNullElse(inputs, Map.of());
    }

    static Definition of(ExperimentSpec spec, Function<List<Task>, Map<String, Inputs.Fingerprint>> fingerprints) {
        for (String tag : spec.taskTags()) {
            if (spec.tasks().stream().noneMatch(task -> task.tags().contains(tag))) {
                throw Matrix.invalid("spec.taskTags names " + tag + ", which no task has");
            }
        }
        List<Task> tasks = spec.tasks().stream()
                .filter(task ->
                        spec.taskTags().isEmpty() || task.tags().stream().anyMatch(spec.taskTags()::contains))
                .toList();
        return new Definition(
                spec.target(),
                spec.judge(),
                spec.tools(),
                spec.maxTurns(),
                spec.systemPrompts(),
                spec.toolDescriptions(),
                spec.models(),
                tasks,
                spec.repeats(),
                fingerprints.apply(tasks));
    }

    /** What a task's heard text is kept under, or empty for a task with a prompt. */
    String inputKey(Task task) {
        return Optional.ofNullable(inputs.get(task.id()))
                .map(Inputs.Fingerprint::key)
                .orElse("");
    }

    List<Change> changesSince(Definition earlier) {
        return DIFFER.diff(Json.tree(earlier), Json.tree(this));
    }

    Set<String> secrets() {
        return Stream.concat(
                        Stream.of(target, judge).filter(Objects::nonNull).map(ModelTarget::secretRef),
                        tools.stream().map(ToolServer::secretRef))
                .filter(Objects::nonNull)
                .map(SecretRef::name)
                .collect(Collectors.toCollection(TreeSet::new));
    }
}
