package dev.cogwheel.modalities.bus;

import dev.cogwheel.api.Modality;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.SequencedSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The channels of one bus, and the sessions that they are bound to. */
final class Switchboard {
    static final int MAX_CHANNELS = 64;
    static final int MAX_BINDINGS = 16;

    private static final int MAX_MODULES = 32;

    /** One connection. A later one may have the same id, so these are told apart by identity. */
    static final class Line {
        final Descriptor descriptor;
        final Outlet outlet;

        private Line(Descriptor descriptor, Outlet outlet) {
            this.descriptor = descriptor;
            this.outlet = outlet;
        }
    }

    private static final class Session {
        final Set<Line> lines = new LinkedHashSet<>();
        final SequencedSet<String> modules = new LinkedHashSet<>();
        final Instant created;
        Instant lastActive;

        Session(Instant now) {
            created = now;
            lastActive = now;
        }
    }

    private final InstantSource clock;
    private final Map<String, Line> lines = new TreeMap<>();
    private final Map<String, Session> sessions = new TreeMap<>();

    Switchboard(InstantSource clock) {
        this.clock = clock;
    }

    synchronized Line register(Descriptor descriptor, Outlet outlet) {
        if (lines.containsKey(descriptor.id())) {
            throw new BusRefusal(409, "channel \"" + descriptor.id() + "\" already registered");
        }
        if (lines.size() >= MAX_CHANNELS) {
            throw new BusRefusal(429, "a namespace may have " + MAX_CHANNELS + " channels");
        }
        Line line = new Line(descriptor, outlet);
        lines.put(descriptor.id(), line);
        return line;
    }

    synchronized void unregister(Line line) {
        lines.remove(line.descriptor.id(), line);
        sessions.values().forEach(session -> session.lines.remove(line));
        sessions.values().removeIf(session -> session.lines.isEmpty());
    }

    synchronized void bind(Line line, String id) {
        if (!line.equals(lines.get(line.descriptor.id()))) {
            throw new BusRefusal(404, "channel \"" + line.descriptor.id() + "\" not registered");
        }
        List<String> bound = sessionsOf(line.descriptor.id());
        if (bound.contains(id)) {
            return;
        }
        if (bound.size() >= MAX_BINDINGS) {
            throw new BusRefusal(429, "a channel may be bound to " + MAX_BINDINGS + " sessions; unbind one");
        }
        Session session = sessions.computeIfAbsent(id, _ -> new Session(clock.instant()));
        if (session.lines.size() >= MAX_BINDINGS) {
            throw new BusRefusal(429, "a session may have " + MAX_BINDINGS + " channels");
        }
        session.lines.add(line);
    }

    synchronized void unbind(Line line, String id) {
        Session session = sessions.get(id);
        if (session == null || !session.lines.remove(line)) {
            throw new BusRefusal(404, "channel \"" + line.descriptor.id() + "\" not bound to session \"" + id + "\"");
        }
        if (session.lines.isEmpty()) {
            sessions.remove(id);
        }
    }

    synchronized boolean has(String session) {
        return sessions.containsKey(session);
    }

    synchronized List<Outlet> carriers(String id, Modality modality) {
        return Stream.ofNullable(sessions.get(id))
                .flatMap(session -> session.lines.stream())
                .filter(line -> line.descriptor.output().contains(modality))
                .map(line -> line.outlet)
                .toList();
    }

    synchronized List<String> sessionsOf(String channel) {
        Line line = lines.get(channel);
        return sessions.entrySet().stream()
                .filter(entry -> line != null && entry.getValue().lines.contains(line))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** The module is empty for the built-in Text. */
    synchronized void served(String id, String module) {
        Session session = sessions.get(id);
        if (session != null) {
            session.lastActive = clock.instant();
            if (!module.isEmpty()) {
                session.modules.addLast(module);
            }
            if (session.modules.size() > MAX_MODULES) {
                session.modules.removeFirst();
            }
        }
    }

    synchronized List<Line> lines() {
        return List.copyOf(lines.values());
    }

    synchronized List<BusSession> sessions() {
        List<BusSession> snapshot = new ArrayList<>();
        sessions.forEach((id, session) -> snapshot.add(new BusSession(
                id,
                session.lines.stream().map(line -> line.descriptor).toList(),
                List.copyOf(session.modules),
                session.created,
                session.lastActive)));
        return List.copyOf(snapshot);
    }
}
