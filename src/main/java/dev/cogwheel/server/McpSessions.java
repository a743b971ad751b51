package dev.cogwheel.server;

import dev.cogwheel.knowledge.Session;
import io.fabric8.kubernetes.api.model.authentication.UserInfo;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.UUID;

/** The open MCP sessions, each bound to who opened it. Past a limit, the one that was unused for longest ends. */
final class McpSessions {
    static final int MAX_SESSIONS = 1024;
    static final int MAX_FOR_EACH = 64;
    static final Duration IDLE = Duration.ofHours(8);

    private record Open(String owner, Session session, Instant used) {}

    private final InstantSource clock;
    private final SequencedMap<String, Open> byLastUse = new LinkedHashMap<>();

    McpSessions(InstantSource clock) {
        this.clock = clock;
    }

    synchronized String open(UserInfo user, Session session) {
        String owner = owner(user);
        List<String> own = byLastUse.entrySet().stream()
                .filter(entry -> entry.getValue().owner().equals(owner))
                .map(Map.Entry::getKey)
                .toList();
        if (own.size() >= MAX_FOR_EACH) {
            byLastUse.remove(own.getFirst());
        } else if (byLastUse.size() >= MAX_SESSIONS) {
            byLastUse.pollFirstEntry();
        }
        String id = UUID.randomUUID().toString();
        byLastUse.put(id, new Open(owner, session, clock.instant()));
        return id;
    }

    synchronized Optional<Session> find(String id, UserInfo user) {
        Instant now = clock.instant();
        byLastUse.values().removeIf(open -> open.used().plus(IDLE).isBefore(now));
        Open open = byLastUse.get(id);
        if (open == null || !open.owner().equals(owner(user))) {
            return Optional.empty();
        }
        byLastUse.putLast(id, new Open(open.owner(), open.session(), now));
        return Optional.of(open.session());
    }

    synchronized void close(String id) {
        byLastUse.remove(id);
    }

    /** The same across a caller's tokens, and another for a new account of the same name. */
    private static String owner(UserInfo user) {
        return user.getUid() + "\n" + user.getUsername();
    }
}
