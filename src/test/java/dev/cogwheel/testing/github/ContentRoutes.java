package dev.cogwheel.testing.github;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Base64;
import java.util.Collections;

/** Reads, writes and deletes one path at a time. */
final class ContentRoutes {
    private static final int MAX_ENTRIES = 1000;
    private static final int MAX_INLINE_BYTES = 1024 * 1024;

    private ContentRoutes() {}

    static void addTo(Router router) {
        router.repository("GET", "/contents(?:/|$)(.*?)/?", ContentRoutes::get);
        router.repository("PUT", "/contents/(.+)", ContentRoutes::put);
        router.repository("DELETE", "/contents/(.+)", ContentRoutes::delete);
    }

    private static Reply get(Call call) {
        FakeGit git = call.repository().git();
        if (git.store().isEmpty()) {
            throw new Refusal(404, "This repository is empty.");
        }
        String ref = call.http().parameter("ref", git.defaultBranch());
        GitCommit commit = git.store().resolve(ref);
        if (commit == null) {
            throw new Refusal(404, "No commit found for the ref " + ref);
        }
        String path = call.decodedGroup(1);
        GitEntry entry = commit.tree().find(path);
        if (entry == null) {
            throw Refusal.notFound();
        }
        GitPayloads payloads = GitPayloads.of(call);
        if (entry.object() instanceof GitTree tree) {
            String prefix = path.isEmpty() ? "" : path + "/";
            return Reply.ok(Json.array(
                    tree.items().stream().limit(MAX_ENTRIES).toList(),
                    item -> payloads.content(prefix + item.path(), item.entry())));
        }
        ObjectNode json = payloads.content(path, entry);
        if (entry.object() instanceof GitBlob blob) {
            if (GitRoutes.wantsRaw(call)) {
                return GitRoutes.raw(blob);
            } else if (entry.kind() == GitEntry.Kind.SYMLINK) {
                json.put("target", new String(blob.content(), UTF_8));
            } else if (blob.size() > MAX_INLINE_BYTES) {
                json.put("content", "").put("encoding", "none");
            } else {
                json.put("content", GitPayloads.base64(blob)).put("encoding", "base64");
            }
        }
        return Reply.ok(json);
    }

    private static Reply put(Call call) {
        requireWriter(call);
        JsonNode body = call.http().json();
        String content = text(body, "content").replaceAll("[\r\n]", "");
        byte[] bytes;
        try {
            bytes = Base64.getDecoder().decode(content);
        } catch (IllegalArgumentException e) {
            throw new Refusal(422, "content is not valid Base64");
        }
        return write(call, body, GitEntry.file(bytes));
    }

    private static Reply delete(Call call) {
        requireWriter(call);
        return write(call, call.http().json(), null);
    }

    /** Commits the entry, or a deletion if it is null. */
    private static Reply write(Call call, JsonNode body, GitEntry entry) {
        FakeGit git = call.repository().git();
        String message = text(body, "message");
        String path = call.decodedGroup(1);
        if (!GitTree.isValidPath(path)) {
            throw new Refusal(422, "path contains a malformed path component");
        }
        String branch = body.hasNonNull("branch") ? text(body, "branch") : git.defaultBranch();
        GitCommit head = git.store().branch(branch);
        if (head == null && !git.store().isEmpty()) {
            throw new Refusal(404, "Branch " + branch + " not found");
        }
        GitTree tree = head == null ? GitTree.EMPTY : head.tree();
        GitEntry old = tree.find(path);
        if (old == null && entry == null) {
            throw Refusal.notFound();
        }
        requireRoom(tree, path);
        if (old != null && !text(body, "sha").equals(old.sha())) {
            throw new Refusal(409, path + " does not match " + text(body, "sha"));
        }
        GitCommit commit =
                git.store().commit(branch, head, Collections.singletonMap(path, entry), call.login(), message);
        GitPayloads payloads = GitPayloads.of(call);
        ObjectNode json = Json.object();
        json.set("content", entry == null ? null : payloads.content(path, entry));
        json.set("commit", payloads.commit(commit));
        return Reply.json(old == null ? 201 : 200, json);
    }

    /** Unlike a push, this API never turns a file into a directory or back. */
    private static void requireRoom(GitTree tree, String path) {
        GitEntry entry = tree.find(path);
        if (entry != null && entry.object() instanceof GitTree) {
            throw new Refusal(422, path + " is not a file");
        }
        for (int slash = path.indexOf('/'); slash >= 0; slash = path.indexOf('/', slash + 1)) {
            GitEntry above = tree.find(path.substring(0, slash));
            if (above != null && above.kind() != GitEntry.Kind.DIRECTORY) {
                throw new Refusal(422, path.substring(0, slash) + " is not a directory");
            }
        }
    }

    private static void requireWriter(Call call) {
        // Installations are granted only read access to contents.
        if (call.caller().kind() == Caller.Kind.INSTALLATION) {
            throw new Refusal(403, "Resource not accessible by integration");
        }
        if (!call.canPush()) {
            throw Refusal.notFound();
        }
    }

    private static String text(JsonNode body, String field) {
        JsonNode value = body.path(field);
        if (!value.isTextual()) {
            throw Refusal.schema(field, value);
        }
        return value.asText();
    }
}
