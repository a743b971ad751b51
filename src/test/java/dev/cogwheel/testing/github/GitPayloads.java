package dev.cogwheel.testing.github;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URLEncoder;
import java.util.Base64;
import java.util.List;

/** Renders Git objects in GitHub's JSON shapes, with links below the given repository URL. */
record GitPayloads(String repository) {
    private static final Base64.Encoder BASE64 = Base64.getMimeEncoder(60, new byte[] {'\n'});

    static GitPayloads of(Call call) {
        return new GitPayloads(call.payloads().url(call.repository()));
    }

    ObjectNode ref(String branch, GitCommit head) {
        ObjectNode json = Json.object()
                .put("ref", "refs/heads/" + branch)
                .put("url", repository + "/git/refs/heads/" + encode(branch));
        json.set("object", link("commit", head.sha()).put("type", "commit"));
        return json;
    }

    ObjectNode commit(GitCommit commit) {
        ObjectNode json = link("commit", commit.sha()).put("message", commit.message());
        for (String role : List.of("author", "committer")) {
            json.putObject(role)
                    .put("name", commit.author())
                    .put("email", GitCommit.EMAIL)
                    .put("date", commit.at().toString());
        }
        json.set("tree", link("tree", commit.tree().sha()));
        ArrayNode parents = json.putArray("parents");
        if (commit.parent() != null) {
            parents.add(link("commit", commit.parent()));
        }
        return json;
    }

    ObjectNode tree(String sha, List<GitTree.Item> items, int limit) {
        ObjectNode json = link("tree", sha);
        json.set("tree", Json.array(items.subList(0, Math.min(limit, items.size())), this::item));
        return json.put("truncated", items.size() > limit);
    }

    private ObjectNode item(GitTree.Item item) {
        GitEntry entry = item.entry();
        ObjectNode json = Json.object()
                .put("path", item.path())
                .put("mode", entry.kind().mode)
                .put("type", entry.kind().type)
                .put("sha", entry.sha());
        if (entry.object() instanceof GitBlob blob) {
            json.put("size", blob.size());
        }
        return entry.object() == null ? json : json.put("url", url(entry.kind().type, entry.sha()));
    }

    ObjectNode blob(GitBlob blob) {
        return link("blob", blob.sha())
                .put("size", blob.size())
                .put("content", base64(blob))
                .put("encoding", "base64");
    }

    /** Describes a path as the contents API does, without the content. */
    ObjectNode content(String path, GitEntry entry) {
        String type = switch (entry.kind()) {
            case FILE -> "file";
            case SYMLINK -> "symlink";
            case DIRECTORY -> "dir";
            case SUBMODULE -> "submodule";
        };
        return Json.object()
                .put("type", type)
                .put("name", path.substring(path.lastIndexOf('/') + 1))
                .put("path", path)
                .put("sha", entry.sha())
                .put("size", entry.object() instanceof GitBlob blob ? blob.size() : 0)
                .put("url", repository + "/contents/" + encode(path))
                .put("git_url", entry.object() == null ? null : url(entry.kind().type, entry.sha()));
    }

    /** Breaks lines as GitHub does, which a strict decoder refuses. */
    static String base64(GitBlob blob) {
        return blob.size() == 0 ? "" : BASE64.encodeToString(blob.content()) + "\n";
    }

    private ObjectNode link(String type, String sha) {
        return Json.object().put("sha", sha).put("url", url(type, sha));
    }

    private String url(String type, String sha) {
        return repository + "/git/" + type + "s/" + sha;
    }

    private static String encode(String path) {
        return URLEncoder.encode(path, UTF_8).replace("+", "%20").replace("%2F", "/");
    }
}
