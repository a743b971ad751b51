package dev.cogwheel.paths;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * One key, as its handler sees it.
 *
 * @param key as the Go workqueue spells it
 * @param path what the pattern captured
 * @param files the matched files that have this capture; none once they are deleted
 */
record Work(String key, long priority, String repository, String path, String commit, List<File> files) {

    /**
     * A file, whose content is fetched when it is asked for.
     *
     * @param regular neither a symbolic link nor a submodule, which have no content
     */
    record File(String path, boolean regular, Supplier<byte[]> content) {}

    boolean deleted() {
        return files.isEmpty();
    }

    /** The one file that the capture names. A capture that names a folder has none. */
    Optional<File> file() {
        return files.stream()
                .filter(file -> file.path().equals(path))
                .findFirst()
                .or(() -> files.stream()
                        .filter(file -> files.size() == 1 && !file.path().startsWith(path + "/"))
                        .findFirst());
    }
}
