package dev.cogwheel.paths;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.github.GitApi;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.store.Table;
import dev.cogwheel.text.Documents;
import dev.cogwheel.text.Text;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one reconciler has seen and found, in its table beside the queue. The last scanned tree is kept here, and not
 * read from GitHub again, so that it outlasts a force push.
 */
final class PathState {
    private static final String VERSION = "1";

    /** {@code t/FOLDER NUL NAME} holds {@code SHA d} for each folder, and {@code SHA SIZE} for each matched file. */
    private static final String TREE = "t/";

    /** {@code r/KEY} holds the number of its items, a space, the commit, a space, and the items as JSON. */
    private static final String RESULT = "r/";

    /** {@code h/KEY} holds a digest of the content and the handler of its last success. */
    private static final String HANDLED = "h/";

    /** {@code e/KEY} holds an error that was not worth a retry. */
    private static final String REJECTION = "e/";

    /** The single values, each under {@code m/NAME}. */
    enum Fact {
        VERSION,
        REPOSITORY,
        COMMIT,
        PATTERNS,
        HANDLER,
        SCANNING,
        RESYNCED
    }

    record Result(int count, String commit, Supplier<List<ObjectNode>> items) {}

    private final Table table;

    /** The files whose key is not their own path. Rebuilt from the tree, never stored. */
    private final Map<String, SortedSet<String>> grouped = new HashMap<>();

    private @Nullable PathPatterns patterns;
    private int files;

    PathState(Table table) {
        this.table = table;
        if (!fact(Fact.VERSION).orElse(VERSION).equals(VERSION)) {
            throw new Failure.Terminal(
                    "StoreUnreadable",
                    "a later Cogwheel stored this resource's state; upgrade again, or delete and recreate the resource");
        }
    }

    Optional<String> fact(Fact fact) {
        return table.get("m/" + Text.fold(fact.name()));
    }

    void set(Fact fact, @Nullable String value) {
        table.put("m/version", VERSION);
        store("m/" + Text.fold(fact.name()), value);
    }

    /** Whether the stored tree is all of one commit. */
    boolean scanned() {
        return fact(Fact.COMMIT).isPresent() && fact(Fact.SCANNING).isEmpty();
    }

    /** The stored entries of one folder, by name. */
    Map<String, GitApi.Entry> children(String folder) {
        Map<String, GitApi.Entry> children = new HashMap<>();
        table.below(TREE + folder + '\0')
                .forEach((key, value) -> children.put(key.substring(key.indexOf('\0') + 1), entry(path(key), value)));
        return children;
    }

    synchronized boolean indexed() {
        return patterns != null;
    }

    /** Works out the keys under these patterns, unless that is done. */
    synchronized void index(PathPatterns current) {
        if (patterns == null || !patterns.digest().equals(current.digest())) {
            patterns = current;
            grouped.clear();
            files = 0;
            filePaths().forEach(path -> count(path, true));
        }
    }

    synchronized void record(Scan.Edit edit) {
        String key = treeKey(edit.path());
        if (table.get(key).filter(value -> !value.endsWith(" d")).isPresent()) {
            count(edit.path(), false);
        }
        GitApi.Entry entry = edit.entry();
        store(key, entry == null ? null : entry.sha() + " " + (entry.folder() ? "d" : entry.size()));
        if (entry != null && !entry.folder()) {
            count(edit.path(), true);
        }
    }

    synchronized int files() {
        return files;
    }

    /** The matched files that have this key. */
    synchronized List<GitApi.Entry> members(String key) {
        Stream<String> itself = Stream.of(key)
                .filter(path -> requireNonNull(patterns).capture(path).equals(Optional.of(key)));
        return Stream.concat(itself, grouped.getOrDefault(key, Collections.emptySortedSet()).stream())
                .flatMap(path -> file(path).stream())
                .toList();
    }

    Optional<GitApi.Entry> file(String path) {
        return table.get(treeKey(path)).map(value -> entry(path, value)).filter(entry -> !entry.folder());
    }

    synchronized Set<String> keys() {
        Set<String> inGroups = grouped.values().stream().flatMap(Set::stream).collect(toSet());
        Set<String> keys = new LinkedHashSet<>(grouped.keySet());
        filePaths().filter(path -> !inGroups.contains(path)).forEach(keys::add);
        return keys;
    }

    SortedMap<String, Result> results() {
        SortedMap<String, Result> results = new TreeMap<>();
        table.below(RESULT).forEach((key, value) -> results.put(key.substring(RESULT.length()), parse(value)));
        return results;
    }

    Optional<Result> result(String key) {
        return table.get(RESULT + key).map(PathState::parse);
    }

    private static Result parse(String value) {
        int first = value.indexOf(' ');
        int second = value.indexOf(' ', first + 1);
        return new Result(
                Integer.parseInt(value, 0, first, 10),
                value.substring(first + 1, second),
                () -> Documents.readJson(value.substring(second + 1))
                        .getFirst()
                        .valueStream()
                        .map(ObjectNode.class::cast)
                        .toList());
    }

    /** Whether that changed anything. The commit stays the one at which the findings became what they are. */
    boolean found(String key, String commit, List<ObjectNode> items) {
        String json = JsonNodeFactory.instance.arrayNode().addAll(items).toString();
        Optional<String> old = table.get(RESULT + key);
        boolean changed = old.map(value -> !value.endsWith(" " + json)).orElse(!items.isEmpty());
        if (changed) {
            store(RESULT + key, items.isEmpty() ? null : items.size() + " " + commit + " " + json);
        }
        return changed;
    }

    Optional<String> handled(String key) {
        return table.get(HANDLED + key);
    }

    void handled(String key, @Nullable String digest) {
        store(HANDLED + key, digest);
    }

    Stream<Map.Entry<String, String>> rejections() {
        return table.below(REJECTION).entrySet().stream()
                .map(entry -> Map.entry(entry.getKey().substring(REJECTION.length()), entry.getValue()));
    }

    void rejected(String key, @Nullable String error) {
        store(REJECTION + key, error);
    }

    /** The keys that anything but the tree is stored for. */
    Set<String> remembered() {
        return Stream.of(RESULT, HANDLED, REJECTION)
                .flatMap(prefix -> table.below(prefix).keySet().stream().map(key -> key.substring(prefix.length())))
                .collect(toSet());
    }

    void forget(String key) {
        List.of(RESULT, HANDLED, REJECTION).forEach(prefix -> table.remove(prefix + key));
    }

    private void count(String path, boolean present) {
        files += present ? 1 : -1;
        requireNonNull(patterns).capture(path).filter(key -> !key.equals(path)).ifPresent(key -> {
            if (present) {
                grouped.computeIfAbsent(key, _ -> new TreeSet<>()).add(path);
            } else {
                grouped.computeIfPresent(key, (_, paths) -> paths.remove(path) && paths.isEmpty() ? null : paths);
            }
        });
    }

    private Stream<String> filePaths() {
        return table.below(TREE).entrySet().stream()
                .filter(entry -> !entry.getValue().endsWith(" d"))
                .map(entry -> path(entry.getKey()));
    }

    private void store(String key, @Nullable String value) {
        if (value == null) {
            table.remove(key);
        } else {
            table.put(key, value);
        }
    }

    private static String treeKey(String path) {
        int slash = path.lastIndexOf('/');
        return TREE + path.substring(0, Math.max(0, slash)) + '\0' + path.substring(slash + 1);
    }

    private static String path(String treeKey) {
        String place = treeKey.substring(TREE.length());
        return place.charAt(0) == '\0' ? place.substring(1) : place.replace('\0', '/');
    }

    private static GitApi.Entry entry(String path, String value) {
        int space = value.indexOf(' ');
        boolean folder = value.endsWith(" d");
        return new GitApi.Entry(
                path, value.substring(0, space), folder, folder ? -1 : Long.parseLong(value.substring(space + 1)));
    }
}
