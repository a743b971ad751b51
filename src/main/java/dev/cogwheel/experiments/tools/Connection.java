package dev.cogwheel.experiments.tools;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.experiments.tools.Toolbox.Result;
import dev.cogwheel.experiments.tools.Toolbox.Tool;
import dev.cogwheel.net.Endpoint;
import dev.cogwheel.net.McpLink;
import dev.cogwheel.reconcile.Failure;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** Keeps a session with one server, which all callers share, and words its failures. */
final class Connection {
    /** How long a failure to connect is the answer to everyone who asks. */
    private static final Duration PAUSE = Duration.ofSeconds(2);

    private record Attempt(Session session, CompletableFuture<List<Tool>> tools) {}

    private final String name;
    private final Endpoint endpoint;
    private final boolean sse;
    private @Nullable Attempt current;
    private volatile long failedAt;
    private boolean closed;

    Connection(String name, Endpoint endpoint, boolean sse) {
        this.name = name;
        this.endpoint = endpoint;
        this.sse = sse;
    }

    String name() {
        return name;
    }

    List<Tool> tools() {
        try {
            return opened(attempt());
        } catch (Failure e) {
            throw named(e);
        }
    }

    Result call(String tool, ObjectNode arguments) {
        try {
            Session session = session();
            try {
                return session.call(tool, arguments);
            } catch (Failure e) {
                if (!e.reason().equals(McpLink.LOST)) {
                    throw e;
                }
                return session().call(tool, arguments);
            }
        } catch (Failure e) {
            throw named(e);
        }
    }

    private Session session() {
        Attempt attempt = attempt();
        opened(attempt);
        return attempt.session();
    }

    private synchronized Attempt attempt() {
        if (closed) {
            throw Session.stopped();
        }
        if (current == null || spent(current)) {
            Attempt next = new Attempt(new Session(endpoint, sse), new CompletableFuture<>());
            // On a thread of its own, so that interrupting one caller does not fail the others.
            Thread.startVirtualThread(() -> open(next));
            current = next;
        }
        return current;
    }

    private boolean spent(Attempt attempt) {
        return attempt.tools().isCompletedExceptionally()
                ? System.nanoTime() - failedAt > PAUSE.toNanos()
                : attempt.tools().isDone() && attempt.session().retired();
    }

    private void open(Attempt attempt) {
        try {
            attempt.tools().complete(attempt.session().open());
        } catch (RuntimeException | LinkageError e) {
            failedAt = System.nanoTime();
            attempt.tools().completeExceptionally(e);
            attempt.session().close();
        }
    }

    private static List<Tool> opened(Attempt attempt) {
        try {
            return attempt.tools().get();
        } catch (ExecutionException e) {
            throw Failure.of(e.getCause() instanceof Failure failure ? failure : new IllegalStateException(e));
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            throw Session.stopped();
        }
    }

    private Failure named(Failure failure) {
        String message = "tool server " + name + ": " + endpoint.redact(failure.getMessage());
        return failure instanceof Failure.Terminal
                ? new Failure.Terminal(failure.reason(), message)
                : new Failure.Transient("ToolServerUnavailable", message);
    }

    synchronized void close() {
        closed = true;
        if (current != null) {
            current.session().close();
        }
    }
}
