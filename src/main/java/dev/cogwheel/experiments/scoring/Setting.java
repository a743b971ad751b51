package dev.cogwheel.experiments.scoring;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.re2j.Pattern;
import dev.cogwheel.api.Durations;
import dev.cogwheel.reconcile.Expressions;
import dev.cogwheel.reconcile.Failure;
import java.time.Duration;
import java.util.List;

/** A value in a rubric, and the field that a complaint about it names. */
record Setting(String field, JsonNode value) {
    private static final String REASON = "InvalidRubric";

    Failure invalid(String complaint) {
        return new Failure.Terminal(REASON, field + " " + complaint);
    }

    Setting child(String key) {
        return new Setting(field + "." + key, value.path(key));
    }

    String text() {
        if (!isText(value)) {
            throw invalid("must be a text; put it in quotes");
        }
        return value.asText();
    }

    String filledText() {
        if (text().isBlank()) {
            throw invalid("is blank; fill it in or remove it");
        }
        return text();
    }

    List<String> texts() {
        List<JsonNode> items = value.isArray() ? value.valueStream().toList() : List.of(value);
        if (!items.stream().allMatch(Setting::isText)) {
            throw invalid("must be a list of texts, such as [a, b]; put true, false, yes, no and null in quotes");
        }
        List<String> texts = items.stream().map(JsonNode::asText).toList();
        if (texts.contains("")) {
            throw invalid("has an empty text, which tells no answer from another; fill it in or remove it");
        }
        return texts;
    }

    Duration duration() {
        return Durations.parse(value.asText(), Duration.ofMillis(1))
                .orElseThrow(() -> invalid("must be a duration of at least 1ms, such as 500ms or 2s"));
    }

    /** Compiles an expression that stands in this value. */
    Pattern pattern(String expression) {
        try {
            return Expressions.compile(field, expression, 0);
        } catch (Failure e) {
            throw new Failure.Terminal(REASON, e.getMessage());
        }
    }

    /** YAML makes a number of a bare 42. A boolean is refused, since its spelling (yes, on, True) is lost. */
    private static boolean isText(JsonNode node) {
        return node.isTextual() || node.isNumber();
    }
}
