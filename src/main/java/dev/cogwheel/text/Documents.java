package dev.cogwheel.text;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ValueNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** Reads the documents of a JSON, JSON Lines or YAML text as trees. */
public final class Documents {
    public static final int MAX_CHARACTERS = 16 << 20;
    private static final int MAX_DIGITS = 500;

    private static final ObjectMapper JSON = JsonMapper.builder(JsonLimits.factory()
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .build())
            .nodeFactory(new PrintableNumbers())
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
        } catch (StreamConstraintsException limit) {
            throw unreadable(limit);
        } catch (JsonProcessingException notJson) {
            // YAML's flow style starts as JSON does. Where neither reads, JSON's complaint is the likelier help.
            try {
                return new YamlReader(dialect).read(text);
            } catch (UnreadableException _) {
                throw unreadable(notJson);
            }
        }
    }

    public static List<JsonNode> readJson(String text) {
        try {
            return placedJson(text).stream().map(Placed::tree).toList();
        } catch (JsonProcessingException e) {
            throw unreadable(e);
        }
    }

    private static List<Placed> placedJson(String text) throws JsonProcessingException {
        List<Placed> documents = new ArrayList<>();
        try (JsonParser parser = JSON.createParser(text)) {
            while (parser.nextToken() != null) {
                int line = parser.currentTokenLocation().getLineNr();
                documents.add(new Placed(JSON.readTree(parser), line));
            }
        } catch (JsonProcessingException e) {
            throw e;
        } catch (NumberFormatException _) {
            // Its exponent alone is beyond an int.
            throw tooManyDigits();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return documents;
    }

    private static UnreadableException unreadable(JsonProcessingException e) {
        JsonLocation where = e.getLocation();
        String place = where == null ? "" : "line " + where.getLineNr() + ", column " + where.getColumnNr() + ": ";
        return new UnreadableException(place + JsonLimits.complaint(e));
    }

    private static UnreadableException tooManyDigits() {
        return new UnreadableException("a number passes the limit of " + MAX_DIGITS + " digits; put it in quotes");
    }

    /** A few characters, such as {@code 1e999999999}, must not stand for a gigabyte of digits. */
    @SuppressWarnings("serial")
    private static final class PrintableNumbers extends JsonNodeFactory {
        @Override
        public ValueNode numberNode(BigDecimal value) {
            if (value.precision() + Math.abs((long) value.scale()) > MAX_DIGITS) {
                throw tooManyDigits();
            }
            return super.numberNode(value);
        }
    }
}
