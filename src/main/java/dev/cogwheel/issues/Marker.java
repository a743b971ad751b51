package dev.cogwheel.issues;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.cogwheel.net.Urls;
import dev.cogwheel.text.Text;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The comment that starts Cogwheel's part of a body. It holds what must outlive a lost status.
 *
 * @param owner a digest of the ownership label
 * @param key a digest of the item's key
 * @param labels the labels that Cogwheel set, which are the only ones that it removes
 * @param closed why Cogwheel closed the issue, or empty
 * @param round how often its item has returned, so that each closing gets one comment
 */
record Marker(String owner, String key, List<String> labels, List<String> assignees, String closed, int round) {
    static final int VERSION = 1;
    static final Pattern FORM = Pattern.compile("<!--cogwheel:v([0-9]{1,4}) ([^<>\\n]{0,30000}?)-->");
    static final String GONE = "gone";
    static final String DUPLICATE = "duplicate";

    static String digest(String text) {
        return Text.sha256(text).substring(0, 16);
    }

    static Optional<Marker> in(String body) {
        return FORM.matcher(body).results().findFirst().flatMap(marker -> parse(marker.group(2)));
    }

    /** Nothing, where a person has damaged the fields. */
    static Optional<Marker> parse(String text) {
        Map<String, String> fields = new HashMap<>();
        for (String field : text.split(" ", -1)) {
            int equals = field.indexOf('=');
            fields.put(field.substring(0, Math.max(0, equals)), field.substring(equals + 1));
        }
        String owner = fields.getOrDefault("owner", "");
        String key = fields.getOrDefault("key", "");
        if (!(owner + " " + key).matches("[0-9a-f]{16} [0-9a-f]{16}")) {
            return Optional.empty();
        }
        try {
            return Optional.of(new Marker(
                    owner,
                    key,
                    decode(fields.get("labels")),
                    decode(fields.get("assignees")),
                    URLDecoder.decode(fields.getOrDefault("closed", ""), UTF_8),
                    Integer.parseInt(fields.getOrDefault("round", "0"))));
        } catch (IllegalArgumentException _) {
            return Optional.empty();
        }
    }

    /** What ends this closing's comment, by which a retry knows that it was posted. */
    String commentTag() {
        return "<!--cogwheel:comment v" + VERSION + " closed=" + Urls.encode(closed) + " round=" + round + "-->";
    }

    String text() {
        return "<!--cogwheel:v" + VERSION + " owner=" + owner + " key=" + key + field("labels", encode(labels))
                + field("assignees", encode(assignees)) + field("closed", Urls.encode(closed))
                + field("round", round == 0 ? "" : String.valueOf(round)) + " -->";
    }

    private static String field(String name, String value) {
        return value.isEmpty() ? "" : " " + name + "=" + value;
    }

    private static String encode(List<String> names) {
        return names.stream().map(Urls::encode).collect(joining(","));
    }

    private static List<String> decode(@Nullable String names) {
        return names == null
                ? List.of()
                : Stream.of(names.split(",", -1))
                        .filter(name -> !name.isEmpty())
                        .map(name -> URLDecoder.decode(name, UTF_8))
                        .toList();
    }
}
