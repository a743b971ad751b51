package dev.cogwheel.experiments;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.ExperimentSpec;
import dev.cogwheel.api.ExperimentSpec.SystemPrompt;
import dev.cogwheel.api.ExperimentSpec.Task;
import dev.cogwheel.api.ExperimentSpec.ToolDescription;
import dev.cogwheel.api.ModelTarget;
import dev.cogwheel.experiments.agent.Question;
import dev.cogwheel.experiments.scoring.Rubric;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.text.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import java.util.Set;
import java.util.stream.Stream;

/** A definition spelled out: each variant with each task. */
final class Matrix {
    /** One combination of the axes. An axis that the spec lacks has no id. */
    record Variant(List<String> ids, String systemPrompt, Map<String, String> overrides, String model) {
        String key() {
            return ids.isEmpty() ? "default" : String.join("+", ids);
        }
    }

    /**
     * One variant with one task.
     *
     * @param input the key of what is to be heard, or empty for a task with a prompt
     * @param hash of all that affects the answer, which names and ids do not
     * @param rubricHash of all that affects the verdict on an answer
     */
    record Cell(
            String variant,
            String task,
            Question written,
            String input,
            Rubric rubric,
            String hash,
            String rubricHash) {
        Question question(Map<String, String> heard) {
            return input.isEmpty()
                    ? written
                    : new Question(
                            written.model(),
                            written.systemPrompt(),
                            written.toolOverrides(),
                            requireNonNull(heard.get(input)),
                            written.maxTokens());
        }
    }

    final Definition definition;
    final String digest;

    private final List<Variant> variants = new ArrayList<>();
    private final SequencedMap<List<String>, Cell> cells = new LinkedHashMap<>();

    Matrix(Definition definition, int maxTrials) {
        this.definition = definition;
        this.digest = Json.digest(definition);
        check(maxTrials);
        for (SystemPrompt prompt : orElse(definition.systemPrompts(), new SystemPrompt("", ""))) {
            for (ToolDescription tools : orElse(definition.toolDescriptions(), new ToolDescription("", Map.of()))) {
                for (String model : orElse(definition.models(), "")) {
                    variants.add(new Variant(
                            Stream.of(prompt.id(), tools.id(), model)
                                    .filter(id -> !id.isEmpty())
                                    .toList(),
                            prompt.content(),
                            tools.overrides(),
                            model.isEmpty() ? definition.target().model() : model));
                }
            }
        }
        Map<String, Rubric> rubrics = new HashMap<>();
        definition.tasks().forEach(task -> rubrics.put(task.id(), rubric(task)));
        for (Variant variant : variants) {
            String shared = Json.digest(List.of(
                    settings(definition.target()),
                    definition.tools(),
                    definition.maxTurns(),
                    variant.model(),
                    variant.systemPrompt(),
                    variant.overrides()));
            for (Task task : definition.tasks()) {
                Rubric rubric = requireNonNull(rubrics.get(task.id()));
                String input = definition.inputKey(task);
                String asked = input.isEmpty() ? " " + task.prompt() : ":" + input;
                Object judge = rubric.needsJudge()
                        ? List.of(
                                settings(requireNonNull(definition.judge())),
                                definition.judge().model())
                        : "";
                cells.put(
                        List.of(variant.key(), task.id()),
                        new Cell(
                                variant.key(),
                                task.id(),
                                new Question(
                                        variant.model(),
                                        variant.systemPrompt(),
                                        variant.overrides(),
                                        requireNonNullElse(task.prompt(), ""),
                                        task.maxTokens()),
                                input,
                                rubric,
                                Text.sha256(shared + task.maxTokens() + asked).substring(0, 24),
                                Json.digest(List.of(task.rubric(), judge)).substring(0, 16)));
            }
        }
    }

    Collection<Cell> cells() {
        return cells.values();
    }

    Cell cell(String variant, String task) {
        return requireNonNull(cells.get(List.of(variant, task)));
    }

    int trials() {
        return cells.size() * definition.repeats();
    }

    /** The key of the first variant that has all of these ids, so that a bare id means the first of the other axes. */
    String baselineVariant(String given) {
        List<String> ids = Stream.of(given.split("\\+", -1))
                .map(String::strip)
                .filter(id -> !id.isEmpty())
                .toList();
        return variants.stream()
                .filter(variant -> variant.key().equals(given))
                .findFirst()
                .or(() -> variants.stream()
                        .filter(variant -> variant.ids().containsAll(ids))
                        .findFirst())
                .orElseThrow(() -> invalid("spec.baselineVariant " + given + " is no variant; they are "
                        + Text.cut(variants.stream().map(Variant::key).collect(joining(", ")), 400)))
                .key();
    }

    static Failure invalid(String message) {
        return new Failure.Terminal("InvalidSpec", message);
    }

    private void check(int maxTrials) {
        unique(
                "systemPrompts",
                definition.systemPrompts().stream().map(SystemPrompt::id).toList(),
                true);
        unique(
                "toolDescriptions",
                definition.toolDescriptions().stream().map(ToolDescription::id).toList(),
                true);
        unique("models", definition.models(), false);
        unique("tasks", definition.tasks().stream().map(Task::id).toList(), false);
        if (definition.tasks().isEmpty()) {
            throw invalid("spec: " + ExperimentSpec.ONE_SOURCE);
        }
        for (Task task : definition.tasks()) {
            if ((task.prompt() == null) == (task.input() == null)) {
                throw invalid("spec.tasks[" + task.id() + "]: " + ExperimentSpec.ONE_QUESTION);
            }
        }
        if (definition.tools().isEmpty()
                && definition.toolDescriptions().stream()
                        .anyMatch(tools -> !tools.overrides().isEmpty())) {
            throw invalid("spec.toolDescriptions overrides tools, and spec.tools names no server; add one");
        }
        long trials = Stream.of(
                        definition.systemPrompts(),
                        definition.toolDescriptions(),
                        definition.models(),
                        definition.tasks())
                .mapToLong(axis -> Math.max(1, axis.size()))
                .reduce(definition.repeats(), (product, size) -> product * size);
        if (trials > maxTrials) {
            throw new Failure.Terminal(
                    "BudgetExceeded",
                    "the matrix has " + trials + " trials, and spec.budget.maxTrials is " + maxTrials
                            + "; raise it, or run fewer");
        }
    }

    private static void unique(String field, List<String> ids, boolean inKey) {
        Set<String> seen = new HashSet<>();
        for (String id : ids) {
            if (!seen.add(id) || (inKey && id.contains("+"))) {
                throw invalid("spec." + field + ": the id " + id
                        + (inKey && id.contains("+") ? " has a +, which joins ids in a key" : " is given twice")
                        + "; rename it");
            }
        }
    }

    private Rubric rubric(Task task) {
        String field = "spec.tasks[" + task.id() + "].rubric";
        Rubric rubric = Rubric.parse(field, task.rubric());
        if (rubric.needsJudge() && definition.judge() == null) {
            throw invalid(field + ".judge needs spec.judge, the model that grades it");
        }
        return rubric;
    }

    private static JsonNode settings(ModelTarget target) {
        return ((ObjectNode) Json.tree(target)).without(List.of("model", "timeout"));
    }

    private static <T> List<T> orElse(List<T> axis, T absent) {
        return axis.isEmpty() ? List.of(absent) : axis;
    }
}
