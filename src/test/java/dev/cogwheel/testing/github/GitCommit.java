package dev.cogwheel.testing.github;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** A commit. The parent is the SHA of another, or null for a root. */
record GitCommit(String sha, GitTree tree, String parent, String author, Instant at, String message)
        implements GitObject {
    static final String EMAIL = "noreply@github.example";

    static GitCommit of(GitTree tree, GitCommit parent, String author, String message) {
        Instant at = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        String parentSha = parent == null ? null : parent.sha();
        String signature = author + " <" + EMAIL + "> " + at.getEpochSecond() + " +0000\n";
        String content = "tree " + tree.sha() + "\n" + (parent == null ? "" : "parent " + parentSha + "\n") + "author "
                + signature + "committer " + signature + "\n" + message;
        return new GitCommit(GitObject.hash("commit", content.getBytes(UTF_8)), tree, parentSha, author, at, message);
    }
}
