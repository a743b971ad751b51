package dev.cogwheel.issues;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The Go issuemanager's body format, written out apart from the product's code. */
public final class GoIssues {
    private GoIssues() {}

    public static String body(String text, String identity, String json) {
        return text + "\n\n<!--" + identity + "-issue-data-->\n<!--\n" + json + "\n-->\n<!--/" + identity
                + "-issue-data-->";
    }

    /** The JSON of the only block: old readers take the first and new ones the last, so there must not be two. */
    public static Optional<String> read(String body, String identity) {
        List<String> blocks = Pattern.compile("(?s)<!--" + identity + "-issue-data-->\\s*<!--\\s*(.+?)\\s*-->\\s*<!--/"
                        + identity + "-issue-data-->")
                .matcher(body)
                .results()
                .map(block -> block.group(1))
                .toList();
        return blocks.size() == 1 ? Optional.of(blocks.getFirst()) : Optional.empty();
    }
}
