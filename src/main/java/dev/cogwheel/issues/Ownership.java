package dev.cogwheel.issues;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cogwheel.api.IssueSet;
import dev.cogwheel.api.IssueSetSpec;
import dev.cogwheel.github.Issue;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.text.Text;
import java.util.regex.Pattern;

/** The names by which one set's issues are known. The labels are those of the Go issuemanager. */
record Ownership(String identity, String path) {
    static final int LABEL_LENGTH = 50;

    private static final int IDENTITY_BYTES = 20;
    private static final Pattern IDENTITY = Pattern.compile(IssueSetSpec.IDENTITY.replace("\\\\", "\\"));

    static Ownership of(IssueSet set) {
        String path = set.getSpec().path();
        return new Ownership(
                set.getSpec().identity(),
                path != null
                        ? path
                        : set.getMetadata().getNamespace() + "/"
                                + set.getMetadata().getName());
    }

    Ownership checked() {
        if (!IDENTITY.matcher(identity).matches() || identity.getBytes(UTF_8).length > IDENTITY_BYTES) {
            throw new Failure.Terminal("InvalidSpec", "spec.identity " + IssueSetSpec.IDENTITY_CURE);
        }
        return this;
    }

    /** A path that no label can hold (too long, a comma, white space that GitHub would trim) is replaced by its hash. */
    String label() {
        return path.contains(",") || !Text.oneLine(path).equals(path) ? hashedLabel() : goLabel();
    }

    /** The Go issuemanager hashes only for length. */
    String goLabel() {
        String plain = prefix() + path;
        return plain.getBytes(UTF_8).length <= LABEL_LENGTH ? plain : hashedLabel();
    }

    String prefix() {
        return identity + ":";
    }

    String skipLabel() {
        return "skip:" + identity;
    }

    /** The label as a marker names it. */
    String owner() {
        return ownerOf(label());
    }

    static String ownerOf(String label) {
        return Marker.digest(Text.fold(label));
    }

    boolean labels(Issue issue) {
        return issue.content().hasLabel(label()) || issue.content().hasLabel(goLabel());
    }

    private String hashedLabel() {
        return prefix() + Text.sha256(path).substring(0, Math.max(0, LABEL_LENGTH - prefix().getBytes(UTF_8).length));
    }
}
