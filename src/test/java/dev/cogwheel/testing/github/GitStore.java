package dev.cogwheel.testing.github;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** The branches of a repository and the objects they reach. Callers hold the {@linkplain Repositories#lock lock}. */
final class GitStore {
    private final Map<String, GitCommit> branches = new HashMap<>();
    // Keeps commits that no branch reaches, so that a test can go back to one.
    private final Map<String, GitCommit> commits = new HashMap<>();
    private final Map<String, GitObject> reachable = new HashMap<>();

    boolean isEmpty() {
        return branches.isEmpty();
    }

    /** Returns the head of the branch, or null. */
    GitCommit branch(String name) {
        return branches.get(name);
    }

    /** Returns the object if a branch reaches it, or null. */
    GitObject object(String sha) {
        return reachable.get(sha.toLowerCase(Locale.ROOT));
    }

    /** Returns the commit that a branch or a full SHA names, or null. */
    GitCommit resolve(String ref) {
        if (object(ref) instanceof GitCommit commit) {
            return commit;
        }
        return branches.getOrDefault(ref, branches.get(ref.replaceFirst("^(refs/)?heads/", "")));
    }

    /** Commits the changes on top of the parent, which is null for a root, and points the branch at the result. */
    GitCommit commit(String branch, GitCommit parent, Map<String, GitEntry> changes, String author, String message) {
        GitTree tree = (parent == null ? GitTree.EMPTY : parent.tree()).with(changes);
        GitCommit commit = GitCommit.of(tree, parent, author, message);
        commits.put(commit.sha(), commit);
        point(branch, commit.sha());
        return commit;
    }

    void point(String branch, String sha) {
        GitCommit commit = commits.get(sha);
        if (commit == null) {
            throw new IllegalArgumentException("No commit " + sha);
        }
        GitCommit old = branches.put(branch, commit);
        if (old == null || old.sha().equals(commit.parent())) {
            markHistory(commit);
        } else {
            prune();
        }
    }

    void deleteBranch(String name) {
        if (branches.remove(name) == null) {
            throw new IllegalArgumentException("No branch " + name);
        }
        prune();
    }

    private void prune() {
        reachable.clear();
        branches.values().forEach(this::markHistory);
    }

    private void markHistory(GitCommit head) {
        GitCommit commit = head;
        while (commit != null && reachable.putIfAbsent(commit.sha(), commit) == null) {
            mark(commit.tree());
            commit = commits.get(commit.parent());
        }
    }

    /** Stops at known trees, which keeps a small push cheap. */
    private void mark(GitObject object) {
        if (object != null && reachable.putIfAbsent(object.sha(), object) == null && object instanceof GitTree tree) {
            tree.items().forEach(item -> mark(item.entry().object()));
        }
    }
}
