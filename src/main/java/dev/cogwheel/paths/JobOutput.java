package dev.cogwheel.paths;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.text.JsonLimits;
import dev.cogwheel.text.Sarif;
import dev.cogwheel.text.UnreadableException;
import java.io.IOException;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Finds the findings in a pod's log, where the kubelet has mixed a program's two streams line by line. */
final class JobOutput {
    private static final ObjectMapper JSON =
            new ObjectMapper(JsonLimits.factory().build());

    /** A line that JSON could have, which a line such as {@code [warn] slow} or {@code 2 problems} is not. */
    private static final Pattern JSON_LINE = Pattern.compile(
            "\\s*+(?:[{\"]|[\\[\\]}]\\s*+(?:$|[{}\\[\\]\",])|(?:-?[0-9.eE+-]++|true|false|null)\\s*+,?\\s*+$)");

    private static final Pattern LOOKS_LIKE_FINDINGS = Pattern.compile("\"(id|runs|findings)\"\\s*:|^\\s*[\\[{]\\s*$");

    private JobOutput() {}

    /**
     * Nothing, where the log says nothing of findings.
     *
     * @throws UnreadableException where it holds findings that are cut off or malformed
     */
    static Optional<List<ObjectNode>> read(String log) {
        char[] text = log.replace("\uFEFF", "")
                .lines()
                .filter(line -> JSON_LINE.matcher(line).lookingAt())
                .collect(joining("\n", "", "\n"))
                .toCharArray();
        List<ObjectNode> findings = null;
        int failures = 0;
        for (int start = 0; start < text.length; ) {
            int end = start;
            try (JsonParser parser = JSON.createParser(text, start, text.length - start)) {
                JsonToken first = parser.nextToken();
                if (first != null && first.isStructStart()) {
                    Optional<List<ObjectNode>> more = findings(parser.readValueAsTree());
                    end = start + (int) parser.currentLocation().getCharOffset();
                    if (more.isPresent()) {
                        findings = findings == null ? new ArrayList<>() : findings;
                        findings.addAll(more.get());
                    }
                }
            } catch (StreamConstraintsException e) {
                throw new UnreadableException(JsonLimits.complaint(e));
            } catch (IOException _) {
                // Each failure may have read to the end, so their number bounds the time.
                if (++failures > 100) {
                    throw new UnreadableException("too much of it is broken JSON");
                }
            }
            boolean parsed = end > start;
            while (text[end] != '\n') {
                end++;
            }
            CharBuffer line = CharBuffer.wrap(text, start, end - start);
            if (!parsed && LOOKS_LIKE_FINDINGS.matcher(line).find()) {
                throw new UnreadableException("its findings are cut off, or are not valid JSON");
            }
            start = end + 1;
        }
        return Optional.ofNullable(findings);
    }

    private static Optional<List<ObjectNode>> findings(JsonNode value) {
        if (Sarif.isLog(value)) {
            return Optional.of(Sarif.findings(value));
        }
        if (value.isArray() || value.has("findings")) {
            return Optional.of(Findings.of(value.isArray() ? value : value.get("findings")));
        }
        // Any other object is a line of a structured log.
        return Findings.isFinding(value) ? Optional.of(List.of((ObjectNode) value)) : Optional.empty();
    }
}
