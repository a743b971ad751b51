package dev.cogwheel.paths;

import dev.cogwheel.github.GitApi;
import java.util.List;
import java.util.SortedSet;
import org.jspecify.annotations.Nullable;

/**
 * How a commit differs from the stored tree.
 *
 * @param edits what to store
 * @param keys the keys whose content changed
 * @param whole the first scan, or one under other patterns: nothing was pushed that is more urgent than the rest
 */
record Scan(String commit, List<Edit> edits, SortedSet<String> keys, boolean whole) {
    /** With no entry, a removal. */
    record Edit(String path, GitApi.@Nullable Entry entry) {}
}
