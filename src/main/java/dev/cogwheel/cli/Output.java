package dev.cogwheel.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLGenerator;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.fasterxml.jackson.dataformat.yaml.util.StringQuotingChecker;
import java.io.UncheckedIOException;
import java.util.regex.Pattern;

/** Trees as JSON or YAML. */
final class Output {
    private Output() {}

    static String json(JsonNode tree) {
        return tree.toPrettyString() + "\n";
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
