package dev.cogwheel.experiments.cogdocs;

import dev.cogwheel.github.GitApi;
import dev.cogwheel.text.UnreadableException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Lists the cogdocs below one folder of a commit. It keeps the trees that it read, so a listing that failed or was
 * interrupted is tried again at no cost.
 */
final class GitFolder {
    private static final int MAX_TREES = 500;

    private final Map<Request, GitApi.Tree> trees = new HashMap<>();
    private final Set<Request> used = new HashSet<>();

    private record Request(String sha, boolean recursive) {}

    /** Their paths start at the repository's root. */
    List<GitApi.Entry> list(GitApi git, String commit, String folder) {
        trees.keySet().retainAll(used);
        used.clear();
        String sha = commit;
        String prefix = "";
        for (String name : Pattern.compile("/").splitAsStream(folder).toList()) {
            if (!name.isEmpty() && !name.equals(".")) {
                sha = children(git, sha).stream()
                        .filter(entry -> entry.folder() && entry.path().equals(name))
                        .findFirst()
                        .orElseThrow(() ->
                                new UnreadableException("there is no folder " + folder + "; check spec.source.path"))
                        .sha();
                prefix += name + "/";
            }
        }
        List<GitApi.Entry> found = new ArrayList<>();
        collect(git, sha, prefix, found, new Limits());
        return found;
    }

    private void collect(GitApi git, String sha, String prefix, List<GitApi.Entry> found, Limits limits) {
        GitApi.Tree whole = tree(git, new Request(sha, true));
        for (GitApi.Entry entry : whole.truncated() ? children(git, sha) : whole.entries()) {
            if (entry.folder()) {
                collect(git, entry.sha(), prefix + entry.path() + "/", found, limits);
            } else {
                limits.count(entry.size());
                found.add(new GitApi.Entry(prefix + entry.path(), entry.sha(), false, entry.size()));
            }
        }
    }

    private List<GitApi.Entry> children(GitApi git, String sha) {
        GitApi.Tree tree = tree(git, new Request(sha, false));
        if (tree.truncated()) {
            throw new UnreadableException("a folder has more entries than GitHub lists; split it");
        }
        return tree.entries();
    }

    /** With cogdocs only, and with folders too where it is of one level. */
    private GitApi.Tree tree(GitApi git, Request request) {
        if (used.add(request) && used.size() > MAX_TREES) {
            throw new UnreadableException("listing the folder takes more than 500 requests; narrow spec.source.path");
        }
        return trees.computeIfAbsent(request, _ -> {
            GitApi.Tree tree = git.tree(request.sha(), request.recursive());
            return new GitApi.Tree(
                    tree.entries().stream()
                            .filter(entry -> entry.folder() ? !request.recursive() : Cogdoc.isNamedAsOne(entry.path()))
                            .toList(),
                    tree.truncated());
        });
    }
}
