package dev.cogwheel.testing.github;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds repositories by id, by name and by former name, and holds what they share. */
final class Repositories {
    private static final Pattern PATH = Pattern.compile("(?:/repos/([^/]+/[^/]+)|/repositories/(\\d{1,18}))(/.*)?");

    /**
     * Where a path leads.
     *
     * @param repository null when there never was one by that name or id
     * @param rest the path below the repository
     * @param renamed whether the path uses a former name
     */
    record Target(FakeRepository repository, String rest, boolean renamed) {}

    private final Object lock = new Object();
    private final RequestLog log = new RequestLog();
    // Starts beyond the range of an int, as GitHub's ids now do.
    private final AtomicLong ids = new AtomicLong(3_000_000_000L);
    private final Map<String, FakeRepository> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<Long, FakeRepository> byId = new HashMap<>();

    /** Returns the one lock on the content of all repositories, which makes each request and transfer atomic. */
    Object lock() {
        return lock;
    }

    RequestLog log() {
        return log;
    }

    long nextId() {
        return ids.incrementAndGet();
    }

    FakeRepository getOrCreate(String fullName) {
        synchronized (lock) {
            if (!isTaken(fullName)) {
                FakeRepository created = new FakeRepository(this, fullName);
                claim(fullName, created);
                byId.put(created.id(), created);
            }
            return byName.get(fullName);
        }
    }

    /** Gives the name to the repository. As on GitHub, that ends any redirect from it. */
    void claim(String fullName, FakeRepository repository) {
        synchronized (lock) {
            if (!fullName.matches("[^/]+/[^/]+")) {
                throw new IllegalArgumentException("Not OWNER/NAME: " + fullName);
            }
            if (isTaken(fullName) && !repository.equals(byName.get(fullName))) {
                throw new IllegalArgumentException(fullName + " exists already");
            }
            byName.put(fullName, repository);
        }
    }

    /** Returns the repository that has or last had the name, or null. */
    FakeRepository named(String fullName) {
        synchronized (lock) {
            return byName.get(fullName);
        }
    }

    /** Returns null for a path that is not about a repository. */
    Target resolve(String path) {
        Matcher matcher = PATH.matcher(path);
        if (!matcher.matches()) {
            return null;
        }
        String name = matcher.group(1);
        synchronized (lock) {
            FakeRepository found = name == null ? byId.get(Long.parseLong(matcher.group(2))) : byName.get(name);
            boolean renamed = name != null && found != null && !found.fullName().equalsIgnoreCase(name);
            return new Target(found, Objects.requireNonNullElse(matcher.group(3), ""), renamed);
        }
    }

    private boolean isTaken(String fullName) {
        FakeRepository holder = byName.get(fullName);
        return holder != null && !holder.isRemoved() && holder.fullName().equalsIgnoreCase(fullName);
    }
}
