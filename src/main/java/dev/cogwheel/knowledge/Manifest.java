package dev.cogwheel.knowledge;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.text.Documents;
import dev.cogwheel.text.UnreadableException;
import java.util.List;
import java.util.regex.Pattern;

/** A module's manifest.json. Fields that are not here, such as an entry point, are ignored: a module runs nothing. */
record Manifest(String name, String version, String description, List<String> capabilities, List<String> requires) {
    static final String FILE = "manifest.json";
    static final String PREFIX = "cog-";
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,62}");

    static Manifest read(String text) {
        try {
            if (text.length() > Limits.MANIFEST_CHARACTERS) {
                throw new UnreadableException(
                        "it is longer than the limit of " + Limits.MANIFEST_CHARACTERS + " characters");
            }
            List<JsonNode> documents = Documents.readJson(text);
            if (documents.size() != 1 || !documents.getFirst().isObject()) {
                throw new UnreadableException("it must be one JSON object, such as {\"name\": \"cog-lang-rust\"}");
            }
            JsonNode tree = documents.getFirst();
            String name = text(tree, "name");
            if (!NAME.matcher(name).matches()) {
                throw new UnreadableException(
                        "name must be 1 to 63 letters, digits, dots, dashes and underscores, such as cog-lang-rust");
            }
            return new Manifest(
                    name,
                    text(tree, "version"),
                    text(tree, "description"),
                    texts(tree, "capabilities"),
                    texts(tree, "requires"));
        } catch (UnreadableException e) {
            throw new UnreadableException(FILE + ": " + e.getMessage());
        }
    }

    /** Stands for a manifest that could not be read. */
    static Manifest unknown(String label) {
        return new Manifest(label, "", "", List.of(), List.of());
    }

    private static String text(JsonNode tree, String field) {
        if (tree.path(field).isContainerNode()) {
            throw new UnreadableException(field + " must be text");
        }
        return tree.path(field).asText("").strip();
    }

    private static List<String> texts(JsonNode tree, String field) {
        JsonNode list = tree.path(field);
        if (tree.hasNonNull(field) && !(list.isArray() && list.valueStream().allMatch(JsonNode::isTextual))) {
            throw new UnreadableException(field + " must be a list of names, such as [\"one\", \"another\"]");
        }
        return list.valueStream()
                .map(value -> value.asText().strip())
                .distinct()
                .toList();
    }

    ObjectNode json() {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("name", name)
                .put("version", version)
                .put("description", description);
        capabilities.forEach(json.putArray("capabilities")::add);
        requires.forEach(json.putArray("requires")::add);
        return json;
    }
}
