package dev.cogwheel.mcp.clients;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.cogwheel.text.UnreadableException;

/** A format of settings that can be changed in place. */
sealed interface Syntax permits JsonSyntax, TomlSyntax, YamlSyntax {
    int MAX_DEPTH = 100;

    /** The settings, or a missing node if the text holds none. */
    JsonNode read(String text);

    /** Replaces one value, or adds it as the last of its parent, which exists. */
    String set(String text, JsonPointer at, JsonNode value);

    /** The text with the fewest changes that make it read as {@code wanted}, proved by reading it again. */
    default String rewrite(String text, JsonNode wanted) {
        JsonNode found = read(text);
        try {
            String edited = change(text, JsonPointer.empty(), found, wanted);
            if (read(edited).equals(wanted)) {
                return edited;
            }
        } catch (UnreadableException _) {
            // The fault is in the edit, so the parser's line number would mislead.
            throw unsafe();
        }
        throw unsafe();
    }

    private String change(String text, JsonPointer at, JsonNode found, JsonNode wanted) {
        if (found.equals(wanted)) {
            return text;
        }
        String edited = text;
        if (found.isObject() && wanted.isObject()) {
            for (var field : wanted.properties()) {
                String name = field.getKey();
                edited = change(edited, at.appendProperty(name), found.path(name), field.getValue());
            }
        } else if (found.isArray() && wanted.isArray() && found.size() <= wanted.size()) {
            for (int i = 0; i < wanted.size(); i++) {
                edited = change(edited, at.appendIndex(i), found.path(i), wanted.path(i));
            }
        } else {
            edited = set(text, at, wanted);
        }
        return edited;
    }

    static UnreadableException unsafe() {
        return new UnreadableException("it cannot be edited without changing something else; add the server by hand");
    }

    /** Parsers quote the text near an error, which may be a secret, so only the line is passed on. */
    static UnreadableException malformed(String format, int line) {
        return new UnreadableException("it is not valid " + format + (line > 0 ? " at line " + line : "")
                + ", repeats a key or is nested too deeply; mend it and run init again");
    }

    /** A value on one line, in a form that JSON and YAML both read. */
    static String inline(JsonNode value) {
        if (value.isArray()) {
            return value.valueStream().map(Syntax::inline).collect(joining(", ", "[", "]"));
        }
        if (value.isObject()) {
            return value.propertyStream()
                    .map(field -> TextNode.valueOf(field.getKey()) + ": " + inline(field.getValue()))
                    .collect(joining(", ", "{", "}"));
        }
        return value.toString();
    }
}
