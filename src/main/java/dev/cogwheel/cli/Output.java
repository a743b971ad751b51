package dev.cogwheel.cli;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLGenerator;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.fasterxml.jackson.dataformat.yaml.util.StringQuotingChecker;
import dev.cogwheel.text.Text;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Trees as a table, JSON or YAML. */
final class Output {
    enum Format {
        TEXT,
        JSON,
        YAML
    }

    private Output() {}

    /** Objects with the same fields as columns, as kubectl prints them. */
    static String table(JsonNode rows) {
        List<List<String>> lines = new ArrayList<>();
        lines.add(rows.path(0)
                .propertyStream()
                .map(field -> field.getKey().replaceAll("(?=[A-Z])", " ").toUpperCase(Locale.ROOT))
                .toList());
        rows.forEach(row -> lines.add(
                row.valueStream().map(value -> Text.oneLine(value.asText(""))).toList()));
        int[] widths = IntStream.range(0, lines.getFirst().size())
                .map(column -> lines.stream()
                        .mapToInt(line -> line.get(column).length())
                        .max()
                        .orElse(0))
                .toArray();
        return lines.stream()
                .map(line -> IntStream.range(0, widths.length)
                                .mapToObj(column -> line.get(column)
                                        + " "
                                                .repeat(widths[column]
                                                        - line.get(column).length()
                                                        + 3))
                                .collect(joining())
                                .stripTrailing()
                        + "\n")
                .collect(joining());
    }

    static String json(JsonNode tree) {
        // Jackson leaves these control characters as they are, and a terminal would obey them.
        return Pattern.compile("[\\x7f-\\x9f]")
                        .matcher(tree.toPrettyString())
                        .replaceAll(control ->
                                "\\\\u%04x".formatted((int) control.group().charAt(0)))
                + "\n";
    }

    static String yaml(JsonNode tree) {
        try {
            var factory = com.fasterxml.jackson.dataformat.yaml.YAMLFactory.builder()
                    .stringQuotingChecker(new Cautious())
                    .enable(YAMLGenerator.Feature.MINIMIZE_QUOTES)
                    .disable(YAMLGenerator.Feature.SPLIT_LINES)
                    .enable(YAMLGenerator.Feature.INDENT_ARRAYS_WITH_INDICATOR)
                    .build();
            return new YAMLMapper(factory).writeValueAsString(tree);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** kubectl reads more as numbers and booleans than Jackson quotes, so only plain words go without quotes. */
    @SuppressWarnings("serial")
    private static final class Cautious extends StringQuotingChecker {
        private static final Pattern PLAIN =
                Pattern.compile("(?i)(?!(y|n|yes|no|on|off|true|false|null)$)[a-z][\\w./-]*");

        @Override
        public boolean needToQuoteName(String name) {
            return !PLAIN.matcher(name).matches();
        }

        @Override
        public boolean needToQuoteValue(String value) {
            return !PLAIN.matcher(value).matches();
        }
    }
}
