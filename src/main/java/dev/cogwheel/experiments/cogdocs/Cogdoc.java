package dev.cogwheel.experiments.cogdocs;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.cogwheel.text.Documents;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What one file holds, whatever its name. */
sealed interface Cogdoc {
    String SUFFIX = ".cog.md";
    Cogdoc TOO_LARGE = new Unreadable("it is larger than the limit of 1 MiB");

    record Unreadable(String cause) implements Cogdoc {}

    /**
     * A file with front matter.
     *
     * @param content the section "Variant content"
     */
    record Parsed(JsonNode front, Optional<String> content) implements Cogdoc {
        private static final Pattern FENCE = Pattern.compile("(?md)^---.*$");
        private static final Pattern HEADING = Pattern.compile("(?mdi)^##\\h+Variant\\h+content\\h*$");
        private static final Pattern NEXT_HEADING = Pattern.compile("(?md)^## ");

        private static Parsed parse(String text) {
            Matcher fence = FENCE.matcher(text);
            if (!fence.find() || !text.substring(0, fence.start()).isBlank()) {
                throw new UnreadableException("it does not start with a line of ---, which opens the front matter");
            }
            int start = fence.end();
            if (!fence.find()) {
                throw new UnreadableException("no second line of --- closes the front matter");
            }
            // With the lines before it left in, a complaint has the file's line number.
            String yaml = text.substring(0, start).replaceAll("[^\n]", "") + text.substring(start, fence.start());
            List<JsonNode> documents = Documents.read(yaml, Documents.Dialect.DATA);
            JsonNode front = documents.isEmpty() ? JsonNodeFactory.instance.objectNode() : documents.getFirst();
            if (!front.isObject()) {
                throw new UnreadableException("the front matter must be keys with values");
            }
            // Every file stays in memory, so a small one must not grow into a large one.
            if (front.toString().length() > 8L * yaml.length() + 1024) {
                throw new UnreadableException("its aliases expand to more than eight times its size");
            }
            return new Parsed(front, section(text.substring(fence.end())));
        }

        private static Optional<String> section(String body) {
            Matcher heading = HEADING.matcher(body);
            if (!heading.find()) {
                return Optional.empty();
            }
            Matcher next = NEXT_HEADING.matcher(body);
            int end = next.find(heading.end()) ? next.start() : body.length();
            return Optional.of(body.substring(heading.end(), end).strip());
        }
    }

    static boolean isNamedAsOne(String path) {
        return Text.fold(path).endsWith(SUFFIX);
    }

    static Cogdoc read(byte[] bytes) {
        try {
            return bytes.length > Limits.FILE_BYTES ? TOO_LARGE : Parsed.parse(Text.decode(bytes));
        } catch (UnreadableException e) {
            return new Unreadable(String.valueOf(e.getMessage()));
        }
    }
}
