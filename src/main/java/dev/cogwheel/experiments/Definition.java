package dev.cogwheel.experiments;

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
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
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
        int repeats) {
    private static final Set<String> AXES = Set.of("systemPrompts", "toolDescriptions", "tasks");
    private static final Differ DIFFER = new Differ(
            path -> path.size() == 1 && AXES.contains(path.getFirst())
                    ? new ListRule.ByIdentifier(item -> item.path("id").asText(), false)
                    : new ListRule.ByIndex(),
            _ -> true);

    static Definition of(ExperimentSpec spec) {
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
                spec.repeats());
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
