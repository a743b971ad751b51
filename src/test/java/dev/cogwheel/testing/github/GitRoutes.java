package dev.cogwheel.testing.github;

/** Reads refs, commits, trees and blobs. */
final class GitRoutes {
    private GitRoutes() {}

    static void addTo(Router router) {
        router.repository("GET", "/git/ref/heads(?:/|%2[Ff])(.+)", GitRoutes::ref);
        router.repository("GET", "/git/commits/([^/]+)", GitRoutes::commit);
        router.repository("GET", "/git/trees/(.+)", GitRoutes::tree);
        router.repository("GET", "/git/blobs/([^/]+)", GitRoutes::blob);
    }

    private static Reply ref(Call call) {
        String branch = call.decodedGroup(1);
        GitCommit head = store(call).branch(branch);
        if (head == null) {
            throw Refusal.notFound();
        }
        return Reply.ok(GitPayloads.of(call).ref(branch, head));
    }

    private static Reply commit(Call call) {
        if (!(store(call).object(call.group(1)) instanceof GitCommit commit)) {
            throw Refusal.notFound();
        }
        return Reply.ok(GitPayloads.of(call).commit(commit));
    }

    private static Reply tree(Call call) {
        String name = call.decodedGroup(1);
        GitCommit commit = store(call).resolve(name);
        GitObject found = commit == null ? store(call).object(name) : commit.tree();
        if (!(found instanceof GitTree tree)) {
            throw Refusal.notFound();
        }
        // Any value turns recursion on, even 0 and false.
        boolean recursive = call.http().parameter("recursive", null) != null;
        // Asked for a commit's tree, GitHub answers with the commit's SHA and not the tree's.
        String sha = commit == null ? tree.sha() : commit.sha();
        return Reply.ok(GitPayloads.of(call)
                .tree(
                        sha,
                        recursive ? tree.walk() : tree.items(),
                        call.repository().git().treeLimit()));
    }

    private static Reply blob(Call call) {
        if (!(store(call).object(call.group(1)) instanceof GitBlob blob)) {
            throw Refusal.notFound();
        }
        return wantsRaw(call) ? raw(blob) : Reply.ok(GitPayloads.of(call).blob(blob));
    }

    static boolean wantsRaw(Call call) {
        return call.http().header("Accept").matches(".*application/vnd\\.github(\\.v3)?\\.raw(\\+json)?([ ,;].*)?");
    }

    static Reply raw(GitBlob blob) {
        return Reply.bytes(200, "application/vnd.github.raw", blob.content());
    }

    private static GitStore store(Call call) {
        GitStore store = call.repository().git().store();
        if (store.isEmpty()) {
            throw new Refusal(409, "Git Repository is empty.");
        }
        return store;
    }
}
