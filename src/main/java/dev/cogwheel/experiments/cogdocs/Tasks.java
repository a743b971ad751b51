package dev.cogwheel.experiments.cogdocs;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.experiments.scoring.Rubric;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Turns a task's front matter into the spec's form. */
final class Tasks {
    private static final Pattern WORD_START = Pattern.compile("[_-]([a-z])");

    private Tasks() {}

    static void fill(ObjectNode task, JsonNode front) {
        String prompt = Values.text(front.at("/case/prompt"), "case.prompt");
        if (prompt.isBlank()) {
            throw new UnreadableException("it has no case.prompt");
        }
        task.put("prompt", prompt);
        String maxTokens =
                Values.text(front.at("/case/max_tokens"), "case.max_tokens").strip();
        if (!maxTokens.matches("[0-9]{0,6}|1000000")) {
            throw new UnreadableException("case.max_tokens must be a whole number, at most 1000000");
        }
        if (!maxTokens.matches("0*")) {
            task.put("maxTokens", Integer.parseInt(maxTokens));
        }
        putList(task, "tags", Values.ids(front.path("tags"), "tags"));
        task.set("rubric", rubric(front.at("/case/rubric")));
    }

    private static ObjectNode rubric(JsonNode written) {
        ObjectNode rubric = JsonNodeFactory.instance.objectNode();
        for (var entry : Values.entries(written, "case.rubric")) {
            JsonNode value = entry.getValue();
            if (value.isContainerNode() ? value.isEmpty() : value.asText("").isEmpty()) {
                continue;
            }
            String name = "case.rubric." + Text.cut(entry.getKey(), 100);
            String key = WORD_START
                    .matcher(entry.getKey())
                    .replaceAll(start -> start.group(1).toUpperCase(Locale.ROOT));
            if (rubric.has(key)) {
                throw new UnreadableException(name + " is given twice, in two spellings");
            }
            switch (Rubric.shapeOf(key)
                    .orElseThrow(() -> new UnreadableException(name + " is no known check; mend or remove it"))) {
                case LIST -> putList(rubric, key, Values.texts(value, name));
                case TEXT -> rubric.put(key, Values.text(value, name));
                case OBJECT -> rubric.set(key, value.deepCopy());
            }
        }
        if (rubric.isEmpty()) {
            throw new UnreadableException("case.rubric has no check, so every answer would pass; add one");
        }
        return rubric;
    }

    static void putList(ObjectNode object, String key, List<String> items) {
        if (!items.isEmpty()) {
            items.forEach(object.putArray(key)::add);
        }
    }
}
