package dev.cogwheel.testing.github;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A directory, with its entries in Git's order. Versions share the subtrees that did not change. */
record GitTree(String sha, List<Item> items) implements GitObject {
    static final GitTree EMPTY = of(Map.of());

    /** An entry and its path from the tree that lists it. */
    record Item(String path, GitEntry entry) {}

    private static GitTree of(Map<String, GitEntry> entries) {
        // Git compares bytes, and sorts a directory as if its name ended in a slash.
        Map<byte[], Item> sorted = new TreeMap<>(Arrays::compareUnsigned);
        entries.forEach((name, entry) -> sorted.put(
                (entry.object() instanceof GitTree ? name + "/" : name).getBytes(UTF_8), new Item(name, entry)));
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        for (Item item : sorted.values()) {
            // Only the API pads a directory's mode with a zero.
            String mode = item.entry().object() instanceof GitTree
                    ? "40000"
                    : item.entry().kind().mode;
            content.writeBytes((mode + " " + item.path() + "\0").getBytes(UTF_8));
            content.writeBytes(HexFormat.of().parseHex(item.entry().sha()));
        }
        return new GitTree(GitObject.hash("tree", content.toByteArray()), List.copyOf(sorted.values()));
    }

    /** Returns this tree with the paths set, or deleted where the entry is null. Hashes only the trees on the way. */
    GitTree with(Map<String, GitEntry> changes) {
        Map<String, GitEntry> entries = new HashMap<>();
        items.forEach(item -> entries.put(item.path(), item.entry()));
        Map<String, Map<String, GitEntry>> below = new HashMap<>();
        changes.forEach((path, entry) -> {
            int slash = path.indexOf('/');
            if (slash >= 0) {
                below.computeIfAbsent(path.substring(0, slash), _ -> new HashMap<>())
                        .put(path.substring(slash + 1), entry);
            } else if (entry == null) {
                entries.remove(path);
            } else {
                entries.put(path, entry);
            }
        });
        below.forEach((name, nested) -> {
            GitEntry old = entries.get(name);
            GitTree before = old != null && old.object() instanceof GitTree tree ? tree : EMPTY;
            GitTree after = before.with(nested);
            if (!after.items.isEmpty()) {
                entries.put(name, GitEntry.of(GitEntry.Kind.DIRECTORY, after));
            } else if (!before.items.isEmpty()) {
                // Git has no empty directories.
                entries.remove(name);
            }
        });
        return of(entries);
    }

    /** Returns what is at the path, or null. The empty path is this tree. */
    GitEntry find(String path) {
        if (path.isEmpty()) {
            return GitEntry.of(GitEntry.Kind.DIRECTORY, this);
        }
        String[] parts = path.split("/", 2);
        for (Item item : items) {
            if (item.path().equals(parts[0])) {
                if (parts.length == 1) {
                    return item.entry();
                }
                return item.entry().object() instanceof GitTree tree ? tree.find(parts[1]) : null;
            }
        }
        return null;
    }

    /** Lists everything below, each directory before its content. */
    List<Item> walk() {
        List<Item> all = new ArrayList<>();
        walk("", all);
        return all;
    }

    private void walk(String prefix, List<Item> all) {
        for (Item item : items) {
            all.add(new Item(prefix + item.path(), item.entry()));
            if (item.entry().object() instanceof GitTree tree) {
                tree.walk(prefix + item.path() + "/", all);
            }
        }
    }

    static boolean isValidPath(String path) {
        return path.indexOf('\0') < 0
                && Arrays.stream(path.split("/", -1))
                        .noneMatch(name -> name.isEmpty()
                                || name.equals(".")
                                || name.equals("..")
                                || name.equalsIgnoreCase(".git"));
    }
}
