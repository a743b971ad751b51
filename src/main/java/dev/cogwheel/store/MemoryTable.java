package dev.cogwheel.store;

import java.util.Collections;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;

/** A table that is stored nowhere. */
public final class MemoryTable implements Table {
    private final NavigableMap<String, String> entries = new ConcurrentSkipListMap<>();

    @Override
    public void put(String key, String value) {
        entries.put(key, value);
    }

    @Override
    public void remove(String key) {
        entries.remove(key);
    }

    @Override
    public NavigableMap<String, String> entries() {
        return Collections.unmodifiableNavigableMap(entries);
    }

    @Override
    public void flush() {}

    @Override
    public boolean superseded() {
        return false;
    }

    @Override
    public void close() {}
}
