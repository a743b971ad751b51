package dev.cogwheel.mcp.clients;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import org.tomlj.MutableTomlArray;
import org.tomlj.MutableTomlTable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseOptions;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;

/** TOML. The library writes what was not changed from its positions in the source. */
final class TomlSyntax implements Syntax {
    @Override
    public JsonNode read(String text) {
        return tree(parse(text));
    }

    @Override
    public String set(String text, JsonPointer at, JsonNode value) {
        TomlParseResult document = parse(text);
        if (!document.toToml().equals(text)) {
            throw Syntax.unsafe();
        }
        List<String> path = new ArrayList<>();
        for (JsonPointer rest = at.head(); !rest.matches(); rest = rest.tail()) {
            path.add(rest.getMatchingProperty());
        }
        JsonPointer step = at.last();
        switch (path.isEmpty() ? document : document.get(path)) {
            case MutableTomlTable table -> table.set(List.of(step.getMatchingProperty()), toml(value));
            case MutableTomlArray array
            when step.getMatchingIndex() < array.size() -> array.set(step.getMatchingIndex(), toml(value));
            case MutableTomlArray array -> array.add(toml(value));
            case null, default -> throw Syntax.unsafe();
        }
        return document.toToml();
    }

    private static TomlParseResult parse(String text) {
        TomlParseResult document = Toml.parse(text, TomlParseOptions.defaults().withMaxNestingDepth(MAX_DEPTH));
        if (document.hasErrors()) {
            throw Syntax.malformed(
                    "TOML", document.errors().getFirst().position().line());
        }
        return document;
    }

    private static Object toml(JsonNode value) {
        if (value.isArray()) {
            return MutableTomlArray.copyOf(
                    value.valueStream().map(TomlSyntax::toml).toList());
        }
        if (value.isObject()) {
            MutableTomlTable table = MutableTomlTable.create();
            value.forEachEntry((name, field) -> table.set(List.of(name), toml(field)));
            return table;
        }
        return value.asText();
    }

    private static JsonNode tree(Object value) {
        JsonNodeFactory nodes = JsonNodeFactory.instance;
        return switch (value) {
            case TomlTable table -> {
                ObjectNode object = nodes.objectNode();
                table.entrySet().forEach(field -> object.set(field.getKey(), tree(field.getValue())));
                yield object;
            }
            case TomlArray array ->
                nodes.arrayNode()
                        .addAll(array.toList().stream().map(TomlSyntax::tree).toList());
            case String string -> nodes.textNode(string);
            default -> nodes.pojoNode(value);
        };
    }
}
