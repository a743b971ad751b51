package dev.cogwheel.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** Reads the documents of a JSON, JSON Lines or YAML text as trees. */
public final class Documents {
    public static final int MAX_CHARACTERS = 16 << 20;
    static final int MAX_DEPTH = 100;

    private static final ObjectMapper JSON = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_DEPTH)
                            .build())
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .build())
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    private Documents() {}

    /** Which unquoted YAML words are booleans and numbers. */
    public enum Dialect {
        /** As kubectl reads a manifest: {@code no} is false, and {@code 1.10} is 1.1. */
        KUBECTL,
        /** As people mean their data: {@code no} and {@code 010} are text, and {@code 1.10} keeps its zero. */
        DATA
    }

    /** A document, and the line on which it starts. */
    public record Placed(JsonNode tree, int line) {}

    public static List<JsonNode> read(String text, Dialect dialect) {
        return readPlaced(text, dialect).stream().map(Placed::tree).toList();
    }

    public static List<Placed> readPlaced(String text, Dialect dialect) {
        if (text.length() > MAX_CHARACTERS) {
            throw new UnreadableException("it is longer than the limit of 16 MiB");
        }
        String start = text.stripLeading();
        if (!start.startsWith("{") && !start.startsWith("[")) {
            return new YamlReader(dialect).read(text);
        }
        try {
            return placedJson(text);
        } catch (UnreadableException notJson) {
            // YAML's flow style starts as JSON does. Where neither reads, JSON's complaint is the likelier help.
            try {
                return new YamlReader(dialect).read(text);
            } catch (UnreadableException _) {
                throw notJson;
            }
        }
    }

    public static List<JsonNode> readJson(String text) {
        return placedJson(text).stream().map(Placed::tree).toList();
    }

    private static List<Placed> placedJson(String text) {
        List<Placed> documents = new ArrayList<>();
        try (JsonParser parser = JSON.createParser(text)) {
            while (parser.nextToken() != null) {
                int line = parser.currentTokenLocation().getLineNr();
                documents.add(new Placed(JSON.readTree(parser), line));
            }
        } catch (JsonProcessingException e) {
            JsonLocation where = e.getLocation();
            String place = where == null ? "" : "line " + where.getLineNr() + ", column " + where.getColumnNr() + ": ";
            throw new UnreadableException(
                    place + Text.cut(e.getOriginalMessage().replaceAll("(?s) \\(start marker.*|, from `.*`", ""), 200));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return documents;
    }
}
