package dev.cogwheel.reconcile;

import io.fabric8.kubernetes.client.KubernetesClientException;
import java.time.Instant;
import org.slf4j.LoggerFactory;

/** Why a pass or an action did not succeed, in words fit for status, and what the loop should do about it. */
@SuppressWarnings("serial")
public abstract sealed class Failure extends RuntimeException {
    private final String reason;

    private Failure(String reason, String message) {
        // These are expected and explain themselves, so a stack trace would only cost time.
        super(message, null, false, false);
        this.reason = reason;
    }

    /** The condition's reason. */
    public final String reason() {
        return reason;
    }

    @Override
    public final String getMessage() {
        return String.valueOf(super.getMessage());
    }

    /** The failure that an exception amounts to. One that nobody foresaw is worth another try. */
    public static Failure of(RuntimeException e) {
        return switch (e) {
            case Failure failure -> failure;
            case KubernetesClientException api ->
                new Transient(
                        "KubernetesError",
                        api.getStatus() == null
                                ? "the Kubernetes API server cannot be reached"
                                : "the Kubernetes API server answered: "
                                        + api.getStatus().getMessage());
            default -> {
                LoggerFactory.getLogger(Failure.class).error("unexpected error", e);
                yield new Transient("InternalError", e.getClass().getSimpleName() + "; see the operator's log");
            }
        };
    }

    /** May pass by itself: retried with jittered backoff for ever. */
    public static final class Transient extends Failure {
        public Transient(String reason, String message) {
            super(reason, message);
        }
    }

    /** Needs a person: the resource stalls until its spec or the outside changes. */
    public static final class Terminal extends Failure {
        private final boolean cheapToCheck;

        public Terminal(String reason, String message) {
            this(reason, message, false);
        }

        private Terminal(String reason, String message, boolean cheapToCheck) {
            super(reason, message);
            this.cheapToCheck = cheapToCheck;
        }

        /** The same, where looking again troubles nobody: it is checked at every interval rather than slowly. */
        public Terminal checkedEachInterval() {
            return new Terminal(reason(), getMessage(), true);
        }

        boolean cheapToCheck() {
            return cheapToCheck;
        }
    }

    /** Not an error: work can go on at a known time, and no thread waits for it. */
    public static final class Wait extends Failure {
        private final Instant until;

        public Wait(String reason, String message, Instant until) {
            super(reason, message);
            this.until = until;
        }

        public Instant until() {
            return until;
        }
    }
}
