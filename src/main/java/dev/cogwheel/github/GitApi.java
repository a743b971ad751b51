package dev.cogwheel.github;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.net.Call;
import dev.cogwheel.net.Reply;
import dev.cogwheel.net.Urls;
import dev.cogwheel.reconcile.Failure;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The commits, trees and files of one repository. These reads leave a fifth of the quota for issues. */
public record GitApi(GitHubClient client, Repository repository) {
    private static final int TREE_LIMIT = 64 << 20;
    private static final int ARCHIVE_LIMIT = 256 << 20;
    private static final Pattern SHA = Pattern.compile("[0-9a-f]{40}|[0-9a-f]{64}");

    /**
     * Where a branch points.
     *
     * @param commit nothing in a repository with no commits
     */
    public record Head(Optional<String> commit, @Nullable String etag) {}

    /**
     * One entry of a tree.
     *
     * @param size -1 for what has no content: a folder, a symbolic link, a submodule
     */
    public record Entry(String path, String sha, boolean folder, long size) {}

    public record Tree(List<Entry> entries, boolean truncated) {}

    /** Costs no quota while the branch is where it was. */
    public Head head(String branch, @Nullable Head known) {
        Call call = Call.get(url("/git/ref/heads/" + Urls.encodePath(branch)));
        Reply reply = send(known == null || known.etag() == null ? call : call.with("if-none-match", known.etag()));
        if (reply.status() == 304 && known != null) {
            return known;
        }
        if (reply.status() == 409) {
            return new Head(Optional.empty(), null);
        }
        if (reply.status() == 404) {
            throw new Failure.Terminal(
                            "BranchNotFound",
                            repository.name() + " has no branch " + branch
                                    + "; create it, or change spec.branch. Its issues stay as they are")
                    .checkedEachInterval();
        }
        return new Head(
                Optional.of(sha(Replies.json(accepted(reply)).at("/object/sha"))),
                reply.header("etag").orElse(null));
    }

    /** A tree, by its own SHA or by its commit's. */
    public Tree tree(String sha, boolean recursive) {
        Reply reply = accepted(send(Call.get(url("/git/trees/" + sha + (recursive ? "?recursive=1" : "")))
                .limitedTo(Duration.ofMinutes(1), TREE_LIMIT)));
        List<Entry> entries = null;
        boolean truncated = false;
        // Entry by entry: 100,000 of them as one Jackson tree would take a large part of the heap.
        try (JsonParser parser = Replies.parser(reply)) {
            parser.nextToken();
            for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
                if (parser.nextToken() == JsonToken.START_ARRAY && field.equals("tree")) {
                    entries = new ArrayList<>();
                    while (parser.nextToken() == JsonToken.START_OBJECT) {
                        entries.add(entry(parser.readValueAsTree()));
                    }
                } else {
                    truncated |= field.equals("truncated") && parser.getValueAsBoolean();
                    parser.skipChildren();
                }
            }
        } catch (IOException e) {
            throw Replies.unreadable(e);
        }
        if (entries == null) {
            throw Replies.unexpected();
        }
        return new Tree(entries, truncated);
    }

    public byte[] blob(String sha) {
        return Base64.getMimeDecoder()
                .decode(Replies.json(accepted(send(Call.get(url("/git/blobs/" + sha)))))
                        .path("content")
                        .asText());
    }

    /** Saves a commit as a tar.gz file. */
    public void tarball(String commit, Path file) {
        accepted(send(Call.get(url("/tarball/" + commit))
                .limitedTo(Duration.ofMinutes(5), ARCHIVE_LIMIT)
                .savedTo(file)));
    }

    private static Entry entry(JsonNode json) {
        String type = json.path("type").asText();
        boolean regular = type.equals("blob") && !json.path("mode").asText().equals("120000");
        return new Entry(
                json.path("path").asText(),
                sha(json.path("sha")),
                type.equals("tree"),
                regular ? json.path("size").asLong() : -1);
    }

    private static String sha(JsonNode json) {
        if (!SHA.matcher(json.asText()).matches()) {
            throw Replies.unexpected();
        }
        return json.asText();
    }

    private Reply accepted(Reply reply) {
        if (reply.ok()) {
            return reply;
        }
        // A force push can take an object away between two requests; the next look at the branch mends that.
        throw reply.status() == 403
                ? new Failure.Terminal(
                                "Forbidden",
                                "GitHub answered " + Replies.complaint(reply)
                                        + "; the credential needs to read the contents of " + repository.name())
                        .checkedEachInterval()
                : new Failure.Transient(Transport.UNAVAILABLE, "GitHub answered " + Replies.complaint(reply));
    }

    private URI url(String path) {
        return client.url(repository.name(), path);
    }

    private Reply send(Call call) {
        return client.sendFromSpareQuota(repository.name(), call);
    }
}
