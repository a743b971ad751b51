package dev.cogwheel.server;

import chainguard.workqueue.GetKeyStateRequest;
import chainguard.workqueue.KeyState;
import chainguard.workqueue.ProcessRequest;
import chainguard.workqueue.ProcessResponse;
import dev.cogwheel.api.ResourceRef;
import dev.cogwheel.paths.Queues;
import dev.cogwheel.queue.Delays;
import dev.cogwheel.queue.Enqueue;
import dev.cogwheel.reconcile.Failure;
import io.fabric8.kubernetes.api.model.authentication.UserInfo;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.Instant;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the leader answers to {@code chainguard.workqueue}. A refusal is a {@link StatusRuntimeException}. */
final class Workqueue {
    static final Metadata.Key<String> AUTHORIZATION =
            Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);
    static final Metadata.Key<String> RECONCILER =
            Metadata.Key.of("cogwheel-reconciler", Metadata.ASCII_STRING_MARSHALLER);

    private static final Pattern NAME = Pattern.compile("([a-z0-9-]{1,63})/([a-z0-9.-]{1,253})");

    /** Go's zero time, which its clients take for "not set". */
    private static final Instant UNSET = Instant.parse("0001-01-01T00:00:00Z");

    private final Queues queues;
    private final Callers callers;

    Workqueue(Queues queues, Callers callers) {
        this.queues = queues;
        this.callers = callers;
    }

    /** Returns when every chosen queue has stored the key. */
    ProcessResponse process(Metadata headers, ProcessRequest request) {
        Enqueue enqueue = new Enqueue(
                request.getKey(), request.getPriority(), Delays.ofSeconds(request.getDelaySeconds()), false);
        boolean stored = false;
        Failure failure = null;
        for (ResourceRef reconciler : choose(headers, request.getKey(), "create")) {
            try {
                queues.enqueue(reconciler, enqueue);
                stored = true;
            } catch (NoSuchElementException _) {
                // It does not exist, or has just stopped. The others still get the key.
            } catch (IllegalArgumentException e) {
                throw refusal(Status.INVALID_ARGUMENT, e.getMessage());
            } catch (Failure e) {
                // One queue's trouble must not starve the others.
                failure = e;
            }
        }
        if (failure != null) {
            throw failure;
        }
        if (!stored) {
            String named = headers.get(RECONCILER);
            throw refusal(
                    Status.NOT_FOUND,
                    named == null
                            ? "no PathReconciler that you may use covers this key"
                            : "no PathReconciler " + named + " is at work in this operator");
        }
        return ProcessResponse.getDefaultInstance();
    }

    KeyState state(Metadata headers, GetKeyStateRequest request) {
        return choose(headers, request.getKey(), "get").stream()
                .flatMap(reconciler -> state(reconciler, request.getKey()).stream())
                .findFirst()
                .orElseThrow(() -> refusal(Status.NOT_FOUND, "no queue that you may read holds this key"));
    }

    private Optional<KeyState> state(ResourceRef reconciler, String key) {
        try {
            return queues.state(reconciler, key)
                    .map(state -> KeyState.newBuilder()
                            .setKey(state.key())
                            .setStatus(
                                    switch (state.phase()) {
                                        case QUEUED -> KeyState.Status.QUEUED;
                                        case RUNNING -> KeyState.Status.IN_PROGRESS;
                                        case DEAD_LETTER -> KeyState.Status.DEAD_LETTER;
                                    })
                            .setPriority(state.priority())
                            .setAttempts(state.attempts())
                            .setQueuedTime(state.queuedAt().getEpochSecond())
                            .setNotBeforeTime(Optional.ofNullable(state.notBefore())
                                    .orElse(UNSET)
                                    .getEpochSecond())
                            .build());
        } catch (NoSuchElementException _) {
            return Optional.empty();
        }
    }

    /** Rights come before existence, so that no answer tells of a reconciler that the caller may not use. */
    private List<ResourceRef> choose(Metadata headers, String key, String verb) {
        UserInfo caller = callers.identify(headers.get(AUTHORIZATION))
                .orElseThrow(() -> refusal(
                        Status.UNAUTHENTICATED, "send 'authorization: Bearer TOKEN', with a token of this cluster"));
        if (key.isEmpty()) {
            throw refusal(Status.INVALID_ARGUMENT, "the key is empty");
        }
        String named = headers.get(RECONCILER);
        if (named == null) {
            return queues.covering(key).stream()
                    .filter(reconciler -> callers.may(caller, right(verb, reconciler)))
                    .toList();
        }
        Matcher name = NAME.matcher(named);
        if (!name.matches()) {
            throw refusal(Status.INVALID_ARGUMENT, RECONCILER.name() + " must be NAMESPACE/NAME");
        }
        ResourceRef reconciler = new ResourceRef("PathReconciler", name.group(1), name.group(2));
        if (!callers.may(caller, right(verb, reconciler))) {
            throw refusal(Status.PERMISSION_DENIED, caller.getUsername() + " may not " + right(verb, reconciler));
        }
        return List.of(reconciler);
    }

    private static Callers.Right right(String verb, ResourceRef reconciler) {
        return new Callers.Right(verb, "pathreconcilers", "queue", reconciler.namespace(), reconciler.name());
    }

    static StatusRuntimeException refusal(Status status, @Nullable String message) {
        return status.withDescription(message).asRuntimeException();
    }
}
