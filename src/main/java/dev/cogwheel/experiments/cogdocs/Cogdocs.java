package dev.cogwheel.experiments.cogdocs;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/** The cogdocs below one folder, and the experiments that they declare. */
public final class Cogdocs {
    /** Folder by folder, as a walk meets them. */
    private static final Comparator<String> LEXICAL = Comparator.comparing(path -> path.replace('/', '\0'));

    /** What a baseline_variant calls an axis that its experiment does not have. */
    private static final Set<String> ABSENT_AXES = Set.of("sp-default", "td-default", "unknown-sp", "td-1-current");

    private final Map<String, Doc> experiments = new TreeMap<>();
    private final Map<Key, Doc> variants = new HashMap<>();
    private final List<Problem> unreadable = new ArrayList<>();
    private final List<Problem> shadowed = new ArrayList<>();

    /**
     * One experiment, with every id resolved.
     *
     * @param fields the spec's systemPrompts, toolDescriptions and tasks, and models and baselineVariant if given
     */
    public record Declared(String target, boolean autoReconcile, ObjectNode fields) {}

    public record Problem(String path, String cause) {
        @Override
        public String toString() {
            return Text.oneLine(path + ": " + cause);
        }
    }

    private record Key(String variantClass, String id) {}

    private record Doc(String path, JsonNode front, Optional<String> content) {}

    Cogdocs(Map<String, Cogdoc> files) {
        files.entrySet().stream().sorted(Map.Entry.comparingByKey(LEXICAL)).forEach(file -> {
            switch (file.getValue()) {
                case Cogdoc.Unreadable(String cause) -> unreadable.add(new Problem(file.getKey(), cause));
                case Cogdoc.Parsed(JsonNode front, Optional<String> content) ->
                    add(new Doc(file.getKey(), front, content));
            }
        });
    }

    private void add(Doc doc) {
        try {
            String id = Values.text(doc.front().path("id"), "id").strip();
            if (id.isEmpty()) {
                id = doc.path()
                        .substring(doc.path().lastIndexOf('/') + 1, doc.path().length() - Cogdoc.SUFFIX.length());
            }
            if (!Values.word(doc.front().path("type").asText()).equals("workflow.experiment")) {
                variants.putIfAbsent(
                        new Key(Values.word(doc.front().path("variant_class").asText()), id), doc);
                return;
            }
            Doc first = experiments.putIfAbsent(id, doc);
            if (first != null) {
                shadowed.add(new Problem(doc.path(), first.path() + " has the id " + id + " too, and comes first"));
            }
        } catch (UnreadableException e) {
            unreadable.add(new Problem(doc.path(), String.valueOf(e.getMessage())));
        }
    }

    /** Sorted. */
    public List<String> experimentIds() {
        return List.copyOf(experiments.keySet());
    }

    public List<Problem> unreadable() {
        return List.copyOf(unreadable);
    }

    /** The files of experiments whose id an earlier file has. */
    public List<Problem> shadowed() {
        return List.copyOf(shadowed);
    }

    /** Throws {@link UnreadableException}, which names the file at fault. */
    public Declared experiment(String id) {
        Doc doc = experiments.get(id);
        if (doc == null) {
            throw new UnreadableException(Text.oneLine(notFound("type: workflow.experiment", id)));
        }
        return within(doc, () -> {
            String target = Values.text(doc.front().path("target"), "target").strip();
            return new Declared(
                    target.isEmpty() ? "laptop-lms" : target,
                    Values.flag(doc.front().path("auto_reconcile"), "auto_reconcile"),
                    fields(doc.front()));
        });
    }

    private ObjectNode fields(JsonNode front) {
        Map<String, List<String>> axes = axes(front.path("variants"));
        List<String> tasks = atMost(5000, "tasks", Values.ids(front.path("tasks"), "tasks"));
        if (tasks.isEmpty()) {
            throw new UnreadableException("it lists no tasks");
        }
        ObjectNode fields = JsonNodeFactory.instance.objectNode();
        fields.putArray("systemPrompts")
                .addAll(resolve("system-prompt", axes.getOrDefault("systemPrompts", List.of()), Cogdocs::fillPrompt));
        fields.putArray("toolDescriptions")
                .addAll(resolve(
                        "tool-description", axes.getOrDefault("toolDescriptions", List.of()), Cogdocs::fillOverrides));
        Tasks.putList(fields, "models", axes.getOrDefault("models", List.of()));
        String baseline = baseline(Values.text(front.path("baseline_variant"), "baseline_variant"), axes);
        if (!baseline.isEmpty()) {
            fields.put("baselineVariant", baseline);
        }
        fields.putArray("tasks").addAll(resolve("task", tasks, (task, doc) -> Tasks.fill(task, doc.front())));
        return fields;
    }

    /** The ids of each axis, by the name of its field in the spec. */
    private static Map<String, List<String>> axes(JsonNode written) {
        Map<String, List<String>> axes = new HashMap<>();
        for (var axis : Values.entries(written, "variants")) {
            String name = "variants." + Text.cut(axis.getKey(), 100);
            String field = switch (Values.word(axis.getKey())) {
                case "system_prompt", "system_prompts" -> "systemPrompts";
                case "tool_description", "tool_descriptions" -> "toolDescriptions";
                case "model", "models" -> "models";
                default ->
                    throw new UnreadableException(name + " is no axis; use system_prompt, tool_description or model");
            };
            List<String> ids = atMost(field.equals("models") ? 20 : 50, name, Values.ids(axis.getValue(), name));
            if (axes.put(field, ids) != null) {
                throw new UnreadableException(name + " is given twice, in two spellings");
            }
        }
        return axes;
    }

    private static List<String> atMost(int limit, String name, List<String> ids) {
        if (ids.size() > limit) {
            throw new UnreadableException(name + " has " + ids.size() + " entries, and the limit is " + limit);
        }
        return ids;
    }

    private static String baseline(String written, Map<String, List<String>> axes) {
        Set<String> known = new HashSet<>();
        axes.values().forEach(known::addAll);
        List<String> ids = new ArrayList<>();
        for (String part : written.split("\\+| / ", -1)) {
            String id = part.strip();
            if (known.contains(id)) {
                ids.add(id);
            } else if (!id.isEmpty() && !ABSENT_AXES.contains(id)) {
                throw new UnreadableException(
                        "baseline_variant names " + Text.cut(id, 100) + ", which is on no axis of variants");
            }
        }
        return String.join("+", ids);
    }

    private List<ObjectNode> resolve(String variantClass, List<String> ids, BiConsumer<ObjectNode, Doc> fill) {
        List<ObjectNode> resolved = new ArrayList<>();
        for (String id : ids) {
            Doc doc = variants.get(new Key(Values.word(variantClass), id));
            if (doc == null) {
                throw new UnreadableException(notFound("variant_class: " + variantClass, id));
            }
            resolved.add(within(doc, () -> {
                if (id.length() > 100) {
                    throw new UnreadableException("its id is longer than 100 characters");
                }
                ObjectNode entry = JsonNodeFactory.instance.objectNode().put("id", id);
                fill.accept(entry, doc);
                return entry;
            }));
        }
        return resolved;
    }

    private static void fillPrompt(ObjectNode prompt, Doc doc) {
        prompt.put(
                "content",
                doc.content()
                        .orElseThrow(() ->
                                new UnreadableException("it has no heading \"## Variant content\" above the prompt")));
    }

    private static void fillOverrides(ObjectNode description, Doc doc) {
        ObjectNode overrides = description.putObject("overrides");
        for (var tool : Values.entries(doc.front().path("overrides"), "overrides")) {
            if (!Values.absent(tool.getValue())) {
                overrides.put(tool.getKey(), Values.text(tool.getValue(), "overrides." + tool.getKey()));
            }
        }
    }

    /** The id may be in a file that cannot be read, and most likely in one that is named after it. */
    private String notFound(String marker, String id) {
        String message = "no cogdoc with \"" + marker + "\" has the id " + Text.cut(id, 100);
        if (unreadable.isEmpty()) {
            return message;
        }
        List<String> suspects = unreadable.stream()
                .sorted(Comparator.comparing(problem -> !problem.path().contains(id)))
                .limit(3)
                .map(Problem::toString)
                .toList();
        int others = unreadable.size() - suspects.size();
        return message + "; it may be in a file that cannot be read: " + String.join("; ", suspects)
                + (others > 0 ? "; and " + others + " more" : "");
    }

    private static <T> T within(Doc doc, Supplier<T> reading) {
        try {
            return reading.get();
        } catch (UnreadableException e) {
            throw new UnreadableException(new Problem(doc.path(), String.valueOf(e.getMessage())).toString());
        }
    }
}
