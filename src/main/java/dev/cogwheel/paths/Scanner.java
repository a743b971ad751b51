package dev.cogwheel.paths;

import dev.cogwheel.github.GitApi;
import dev.cogwheel.reconcile.Failure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Compares a commit's trees with the stored ones, and reads only those that differ. Commits' own lists of files are of
 * no use here: they stop at 300, and say nothing after a rewind.
 */
final class Scanner {
    private static final int MAX_PATHS = 250_000;
    private static final int MAX_DEPTH = 200;
    private static final int MAX_PATH_LENGTH = 2048;

    /** With more changed folders than this in one, a single recursive read is the cheaper way. */
    private static final int FEW_FOLDERS = 8;

    /** Trees by SHA, kept until a scan ends, so that one that met a rate limit goes on where it stopped. */
    private final Map<String, List<GitApi.Entry>> trees = new HashMap<>();

    private final Set<String> tooBig = new HashSet<>();

    Scan scan(GitApi git, String commit, PathPatterns patterns, PathState state, boolean whole) {
        Walk walk = new Walk(git, patterns, state, whole);
        walk.compare("", commit, whole, 0);
        trees.clear();
        tooBig.clear();
        return new Scan(commit, walk.edits, walk.keys, whole);
    }

    private final class Walk {
        private final GitApi git;
        private final PathPatterns patterns;
        private final PathState state;
        private final boolean whole;
        private final List<Scan.Edit> edits = new ArrayList<>();
        private final NavigableSet<String> keys = new TreeSet<>();
        private int files;

        Walk(GitApi git, PathPatterns patterns, PathState state, boolean whole) {
            this.git = git;
            this.patterns = patterns;
            this.state = state;
            this.whole = whole;
            this.files = state.files();
        }

        void compare(String folder, String sha, boolean allNew, int depth) {
            if (depth > MAX_DEPTH) {
                throw tooLarge("its folders are nested more than " + MAX_DEPTH + " deep");
            }
            if (allNew && !trees.containsKey(sha)) {
                readRecursively(sha);
            }
            List<GitApi.Entry> entries = entries(sha);
            Map<String, GitApi.Entry> stored = state.children(folder);
            if (entries.stream()
                            .filter(entry -> entry.folder()
                                    && !same(entry, stored.get(entry.path()))
                                    && !trees.containsKey(entry.sha()))
                            .count()
                    > FEW_FOLDERS) {
                readRecursively(sha);
            }
            for (GitApi.Entry entry : entries) {
                String path = folder.isEmpty() ? entry.path() : folder + "/" + entry.path();
                GitApi.Entry old = stored.remove(entry.path());
                if (old != null && old.folder() != entry.folder()) {
                    remove(old);
                    old = null;
                }
                if (!entry.folder()) {
                    file(path, entry, old);
                } else if (whole || !same(entry, old)) {
                    compare(path, entry.sha(), whole || old == null, depth + 1);
                    edits.add(new Scan.Edit(path, entry));
                }
            }
            stored.values().forEach(this::remove);
        }

        private void file(String path, GitApi.Entry entry, GitApi.@Nullable Entry old) {
            if (!whole && same(entry, old)) {
                return;
            }
            Optional<String> key = path.length() > MAX_PATH_LENGTH ? Optional.empty() : patterns.capture(path);
            if (key.isPresent() && !same(entry, old)) {
                files += old == null ? 1 : 0;
                if (files > MAX_PATHS) {
                    throw tooLarge("more than " + MAX_PATHS + " files match; narrow spec.patterns");
                }
                edits.add(new Scan.Edit(path, entry));
                keys.add(key.get());
            } else if (key.isEmpty() && old != null) {
                // No longer matched, which is not the same as deleted: the handler does not hear of it.
                files--;
                edits.add(new Scan.Edit(path, null));
            }
        }

        private void remove(GitApi.Entry old) {
            if (old.folder()) {
                state.children(old.path()).values().forEach(this::remove);
            } else {
                files--;
                patterns.capture(old.path()).ifPresent(keys::add);
            }
            edits.add(new Scan.Edit(old.path(), null));
        }

        private List<GitApi.Entry> entries(String sha) {
            return trees.computeIfAbsent(sha, _ -> {
                GitApi.Tree tree = git.tree(sha, false);
                if (tree.truncated()) {
                    throw tooLarge("one folder has more entries than GitHub will list");
                }
                return tree.entries();
            });
        }

        /** Where GitHub cuts the answer short, nothing is kept, and the walk goes down level by level. */
        private void readRecursively(String sha) {
            GitApi.Tree tree = tooBig.contains(sha) ? null : git.tree(sha, true);
            if (tree == null || tree.truncated()) {
                tooBig.add(sha);
                return;
            }
            Map<String, List<GitApi.Entry>> byFolder = new HashMap<>();
            for (GitApi.Entry entry : tree.entries()) {
                int slash = entry.path().lastIndexOf('/');
                byFolder.computeIfAbsent(entry.path().substring(0, Math.max(0, slash)), _ -> new ArrayList<>())
                        .add(new GitApi.Entry(
                                entry.path().substring(slash + 1), entry.sha(), entry.folder(), entry.size()));
            }
            trees.put(sha, byFolder.getOrDefault("", List.of()));
            tree.entries().stream()
                    .filter(GitApi.Entry::folder)
                    .forEach(folder -> trees.put(folder.sha(), byFolder.getOrDefault(folder.path(), List.of())));
        }

        private Failure tooLarge(String problem) {
            trees.clear();
            return new Failure.Terminal("RepositoryTooLarge", git.repository().name() + ": " + problem);
        }
    }

    private static boolean same(GitApi.Entry entry, GitApi.@Nullable Entry old) {
        return old != null && old.sha().equals(entry.sha()) && old.size() == entry.size();
    }
}
