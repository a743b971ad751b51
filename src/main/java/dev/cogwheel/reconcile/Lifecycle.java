package dev.cogwheel.reconcile;

import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.text.Text;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.slf4j.event.Level;

/** Tells logs, metrics and Kubernetes Events what passes do. An idle pass is counted, and otherwise silent. */
final class Lifecycle {
    private static final Logger LOG = LoggerFactory.getLogger("dev.cogwheel.lifecycle");

    private final MeterRegistry meters;
    private final EventRecorder recorder;

    Lifecycle(MeterRegistry meters, EventRecorder recorder) {
        this.meters = meters;
        this.recorder = recorder;
    }

    Of of(CogwheelResource<?, ?> resource) {
        return new Of(resource);
    }

    /** The events of one pass over one resource. */
    final class Of {
        private final CogwheelResource<?, ?> resource;
        private final long start = System.nanoTime();
        private long applyStart;

        private Of(CogwheelResource<?, ?> resource) {
            this.resource = resource;
        }

        void planStarted() {
            emit("plan.start", Level.DEBUG, "");
        }

        void planCompleted(Plan<?> plan) {
            emit(
                    "plan.complete",
                    plan.work().isEmpty() ? Level.DEBUG : Level.INFO,
                    plan.counts() + ", in " + millisSince(start) + " ms");
        }

        void drifted(Plan<?> plan) {
            String message = "the spec is unchanged, but the outside no longer matches it: " + plan.counts();
            emit("drift.detected", Level.INFO, message);
            recorder.record(resource, "Normal", "DriftDetected", message);
        }

        void applyStarted(int actions) {
            applyStart = System.nanoTime();
            emit("apply.start", Level.INFO, actions + " to apply");
        }

        void applied(Action action, String description) {
            attempted(action, "succeeded", description);
            String reason = switch (action.verb()) {
                case CREATE -> "Created";
                case UPDATE -> "Updated";
                case DELETE -> "Deleted";
                case SKIP -> "Skipped";
            };
            recorder.record(resource, "Normal", reason, action.name() + ": " + description);
        }

        void notApplied(Action action, String result) {
            attempted(action, result, action.description());
        }

        void applyCompleted(int succeeded, int failed) {
            emit(
                    "apply.complete",
                    Level.INFO,
                    succeeded + " succeeded, " + failed + " failed, in " + millisSince(applyStart) + " ms");
        }

        /** An error that status already shows is counted, and not told again. */
        void failed(Standing standing, boolean news) {
            emit("error", news ? Level.WARN : Level.DEBUG, standing.reason() + ": " + standing.shownMessage());
            if (news) {
                recorder.record(resource, "Warning", standing.reason(), standing.shownMessage());
            }
        }

        void warn(String reason, String message) {
            emit("error", Level.WARN, reason + ": " + message);
            recorder.record(resource, "Warning", reason, message);
        }

        void passEnded(Standing standing) {
            meters.timer(
                            "cogwheel.reconcile",
                            "kind",
                            resource.getKind(),
                            "result",
                            Text.fold(standing.phase().name()))
                    .record(System.nanoTime() - start, TimeUnit.NANOSECONDS);
        }

        private void attempted(Action action, String result, String description) {
            meters.counter(
                            "cogwheel.plan.actions",
                            "kind",
                            resource.getKind(),
                            "action",
                            action.verb().word(),
                            "result",
                            result)
                    .increment();
            emit("apply.action", Level.INFO, result + ": " + action.name() + ": " + description);
        }

        private void emit(String step, Level level, String detail) {
            String event = "cog.reconcile." + step;
            meters.counter("cogwheel.lifecycle.events", "kind", resource.getKind(), "event", event)
                    .increment();
            if (LOG.isEnabledForLevel(level)) {
                try (var _ = MDC.putCloseable("event", event)) {
                    LOG.atLevel(level).log("{} {}: {}", event, resource.ref(), Text.oneLine(detail));
                }
            }
        }
    }

    private static long millisSince(long nanos) {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - nanos);
    }
}
