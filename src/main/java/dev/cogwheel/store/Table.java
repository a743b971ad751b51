package dev.cogwheel.store;

import java.util.NavigableMap;
import java.util.Optional;

/**
 * A sorted map of texts, held in memory and perhaps stored. Changes show at once and are stored in groups, in order:
 * whatever survives a crash is all changes up to some point. Safe for many threads.
 */
public interface Table extends AutoCloseable {
    void put(String key, String value);

    void remove(String key);

    /** A live, read-only view. */
    NavigableMap<String, String> entries();

    /**
     * Returns when every change so far is stored.
     *
     * @throws dev.cogwheel.reconcile.Failure if that cannot be said
     */
    void flush();

    /** Whether another writer has taken over, or the stored state is gone. Such a table must be opened anew. */
    boolean superseded();

    /** Stores what it can, and stops. */
    @Override
    void close();

    default Optional<String> get(String key) {
        return Optional.ofNullable(entries().get(key));
    }

    /** A live view of the entries whose keys start so. The prefix must not be empty. */
    default NavigableMap<String, String> below(String prefix) {
        int last = prefix.length() - 1;
        return entries().subMap(prefix, true, prefix.substring(0, last) + (char) (prefix.charAt(last) + 1), false);
    }
}
