package dev.cogwheel.testing.github;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** What people do to a repository with Git, outside the request log. Methods that commit return the commit's SHA. */
public final class FakeGit {
    private static final String AUTHOR = "developer";

    private final Object lock;
    private final GitStore store = new GitStore();
    private final Set<String> exportIgnored = ConcurrentHashMap.newKeySet();
    private volatile String defaultBranch = "main";
    private volatile int treeLimit = 100_000;
    private int pushes;

    FakeGit(Object lock) {
        this.lock = lock;
    }

    /** Commits to the default branch. A null value deletes the path. */
    public String push(Map<String, String> files) {
        return push(defaultBranch, files);
    }

    public String push(String path, String content) {
        return push(Collections.singletonMap(path, content));
    }

    /** Commits to the branch. A new one starts from the default branch. */
    public String push(String branch, Map<String, String> files) {
        return append(branch, entries(files));
    }

    /** Deletes a file, or a directory with all that is in it. */
    public String delete(String path) {
        return push(Collections.singletonMap(path, null));
    }

    public String symlink(String path, String target) {
        GitEntry link = GitEntry.of(GitEntry.Kind.SYMLINK, new GitBlob(target.getBytes(UTF_8)));
        return append(defaultBranch, Map.of(path, link));
    }

    public String submodule(String path, String sha) {
        if (!sha.matches("[0-9a-f]{40}")) {
            throw new IllegalArgumentException("Not a SHA: " + sha);
        }
        return append(defaultBranch, Map.of(path, new GitEntry(GitEntry.Kind.SUBMODULE, sha, null)));
    }

    /** Replaces the default branch with an unrelated root commit. What no branch reaches then answers 404. */
    public String forcePush(Map<String, String> allFiles) {
        synchronized (lock) {
            return commit(defaultBranch, null, entries(allFiles));
        }
    }

    /** Points the default branch at any commit made so far, even one that a force push dropped. */
    public FakeGit reset(String commitSha) {
        synchronized (lock) {
            store.point(defaultBranch, commitSha);
        }
        return this;
    }

    public FakeGit deleteBranch(String name) {
        synchronized (lock) {
            store.deleteBranch(name);
        }
        return this;
    }

    /** Makes this the default branch, without creating or renaming one. */
    public FakeGit defaultBranch(String name) {
        defaultBranch = name;
        return this;
    }

    String defaultBranch() {
        return defaultBranch;
    }

    /** Returns the SHA at the head of the default branch, and throws if there is none. */
    public String head() {
        synchronized (lock) {
            GitCommit head = store.branch(defaultBranch);
            if (head == null) {
                throw new IllegalStateException("No commits on " + defaultBranch);
            }
            return head.sha();
        }
    }

    /** Sets how many entries a tree listing, recursive or not, holds before it is truncated. */
    public FakeGit treeLimit(int entries) {
        treeLimit = entries;
        return this;
    }

    int treeLimit() {
        return treeLimit;
    }

    /** Leaves a file or directory out of tarballs, as {@code export-ignore} in {@code .gitattributes} does. */
    public FakeGit exportIgnore(String path) {
        exportIgnored.add(path);
        return this;
    }

    Set<String> exportIgnored() {
        return Set.copyOf(exportIgnored);
    }

    GitStore store() {
        return store;
    }

    private String append(String branch, Map<String, GitEntry> changes) {
        synchronized (lock) {
            GitCommit head = store.branch(branch);
            return commit(branch, head == null ? store.branch(defaultBranch) : head, changes);
        }
    }

    private String commit(String branch, GitCommit parent, Map<String, GitEntry> changes) {
        for (String path : changes.keySet()) {
            if (!GitTree.isValidPath(path)) {
                throw new IllegalArgumentException("Git cannot hold the path " + path);
            }
        }
        // The number keeps like commits within one second from sharing a SHA.
        pushes++;
        return store.commit(branch, parent, changes, AUTHOR, "Push " + pushes).sha();
    }

    private static Map<String, GitEntry> entries(Map<String, String> files) {
        Map<String, GitEntry> entries = new HashMap<>();
        files.forEach((path, text) -> entries.put(path, text == null ? null : GitEntry.file(text.getBytes(UTF_8))));
        return entries;
    }
}
