package dev.cogwheel.modalities;

import static java.util.Objects.requireNonNullElse;

import dev.cogwheel.api.ModalityModuleSpec;
import dev.cogwheel.api.ModalityModuleStatus.State;
import dev.cogwheel.api.ModalityModuleStatus.Worker;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.Pass.Verdict;
import dev.cogwheel.text.Text;
import io.fabric8.kubernetes.api.model.ContainerState;
import io.fabric8.kubernetes.api.model.ContainerStateTerminated;
import io.fabric8.kubernetes.api.model.ContainerStateWaiting;
import io.fabric8.kubernetes.api.model.ContainerStatus;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.DeploymentStatus;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How a module fares, and why: a pure function of what was observed. */
record Diagnosis(State state, Verdict verdict) {
    private static final Set<String> PULL_FAILURES =
            Set.of("ErrImagePull", "ImagePullBackOff", "InvalidImageName", "ErrImageNeverPull");

    /** The kernel says "no such file" of a program whose loader is missing. */
    private static final java.util.regex.Pattern NO_GLIBC = java.util.regex.Pattern.compile(ModulePod.JAVA
            + "\"?: no such file|GLIBC_[0-9.]+' not found|[Ee]rror (while )?loading shared librar|Error relocating");

    static Diagnosis of(Observed observed) {
        ModalityModuleSpec spec = observed.module().getSpec();
        if (spec.workers().isEmpty()) {
            return new Diagnosis(
                    spec.suspend() ? State.STOPPED : State.HEALTHY,
                    new Verdict.Fine("text passes through, with no pod"));
        }
        if (spec.suspend() || spec.replicas() == 0) {
            return new Diagnosis(State.STOPPED, new Verdict.Fine("scaled to zero"));
        }
        if (observed.refusal() != null) {
            return new Diagnosis(State.DEGRADED, new Verdict.Troubled(observed.refusal()));
        }
        Deployment deployment = observed.deployment();
        // Until the Deployment has taken a change in, the trouble of its pods may be the one that the change cures.
        if (deployment == null
                || !observed.repairs().isEmpty()
                || !deployment
                        .getMetadata()
                        .getGeneration()
                        .equals(status(deployment).getObservedGeneration())) {
            return new Diagnosis(State.STARTING, new Verdict.Busy("rolling out"));
        }
        List<Replica> current = observed.replicas().stream()
                .filter(replica -> ModulePod.runs(replica.pod(), deployment))
                .toList();
        return Stream.of(
                        current.stream()
                                .flatMap(replica ->
                                        replica.workers().stream().flatMap(worker -> ofWorker(worker).stream())),
                        current.stream().flatMap(replica -> ofPod(replica.pod()).stream()),
                        Stream.ofNullable(observed.missing())
                                .map(failure -> new Diagnosis(State.DEGRADED, new Verdict.Troubled(failure))),
                        ofDeployment(deployment))
                .flatMap(Function.identity())
                .max(Comparator.comparing(Diagnosis::state))
                .orElseGet(() -> progress(spec.replicas(), status(deployment), current));
    }

    /** Each of the spec's workers, in the pod where it fares worst. */
    static List<Worker> workers(Observed observed) {
        return observed.module().getSpec().workers().stream()
                .flatMap(named -> observed.replicas().stream()
                        .flatMap(replica -> replica.workers().stream())
                        .filter(worker -> worker.name().equals(named.name()))
                        .max(Comparator.comparing(Worker::state).thenComparingInt(Worker::restarts))
                        .stream())
                .toList();
    }

    static DeploymentStatus status(@Nullable Deployment deployment) {
        return deployment == null || deployment.getStatus() == null ? new DeploymentStatus() : deployment.getStatus();
    }

    private static Diagnosis progress(int wanted, DeploymentStatus status, List<Replica> current) {
        int ready = requireNonNullElse(status.getAvailableReplicas(), 0);
        boolean rolledOut = Stream.of(status.getReplicas(), status.getUpdatedReplicas(), ready)
                .allMatch(count -> count != null && count == wanted);
        List<String> starting = current.stream()
                .flatMap(replica -> replica.workers().stream())
                .filter(worker -> worker.state() != State.HEALTHY)
                .map(Worker::name)
                .distinct()
                .toList();
        String serving = ready + " of " + wanted + (wanted == 1 ? " pod" : " pods") + " serving";
        return rolledOut && starting.isEmpty()
                ? new Diagnosis(State.HEALTHY, new Verdict.Fine(serving))
                : new Diagnosis(
                        State.STARTING,
                        new Verdict.Busy(
                                starting.isEmpty()
                                        ? "rolling out: " + serving
                                        : "waiting for " + String.join(", ", starting) + " to start"));
    }

    private static Optional<Diagnosis> ofWorker(Worker worker) {
        String error = requireNonNullElse(worker.lastError(), "it misses its probes");
        boolean crashed = worker.state() == State.CRASHED;
        // A restart is part of the trouble, or the reason would flicker with every attempt.
        if (!crashed
                && worker.state() != State.DEGRADED
                && !(worker.state() == State.STARTING && worker.restarts() > 0)) {
            return Optional.empty();
        }
        String reason = error.startsWith("command not found")
                ? "CommandNotFound"
                : error.startsWith("out of memory") ? "OutOfMemory" : crashed ? "WorkerCrashed" : "WorkerFailing";
        String name = "worker " + Text.cut(worker.name(), 63);
        return Optional.of(
                crashed
                        ? crashed(reason, name + " is out of restarts: " + error)
                        : degraded(reason, name + ": " + error));
    }

    private static Optional<Diagnosis> ofPod(Pod pod) {
        if (Replica.serving(pod)) {
            return Optional.empty();
        }
        return Stream.concat(
                        pod.getStatus().getConditions().stream()
                                .filter(condition -> "Unschedulable".equals(condition.getReason()))
                                .map(condition -> degraded(
                                        "Unschedulable", "no node can take the pod: " + condition.getMessage())),
                        Stream.concat(
                                        pod.getStatus().getInitContainerStatuses().stream(),
                                        pod.getStatus().getContainerStatuses().stream())
                                .flatMap(container -> ofContainer(container).stream()))
                .findFirst();
    }

    private static Optional<Diagnosis> ofContainer(ContainerStatus container) {
        ContainerState state = requireNonNullElse(container.getState(), new ContainerState());
        boolean own = !container.getName().equals(ModulePod.CONTAINER);
        ContainerStateWaiting waiting = state.getWaiting();
        if (waiting != null && PULL_FAILURES.contains(String.valueOf(waiting.getReason()))) {
            return Optional.of(degraded(
                    "ImagePullFailed",
                    "cannot pull " + container.getImage() + "; check " + (own ? "the operator's --image" : "spec.image")
                            + " and spec.imagePullSecrets: "
                            + requireNonNullElse(waiting.getMessage(), waiting.getReason())));
        }
        if (waiting != null && String.valueOf(waiting.getReason()).startsWith("CreateContainer")) {
            return Optional.of(degraded("ContainerRefused", "the container cannot be made: " + waiting.getMessage()));
        }
        ContainerStateTerminated end = state.getTerminated() != null
                        || container.getLastState() == null
                        || Boolean.TRUE.equals(container.getReady())
                ? state.getTerminated()
                : container.getLastState().getTerminated();
        if (end == null || Objects.equals(end.getExitCode(), 0)) {
            return Optional.empty();
        }
        String words = requireNonNullElse(end.getMessage(), String.valueOf(end.getReason()));
        if ("OOMKilled".equals(end.getReason())) {
            return Optional.of(
                    degraded("OutOfMemory", "the pod ran out of memory; raise spec.resources.limits.memory"));
        }
        if (NO_GLIBC.matcher(words).find()) {
            return Optional.of(
                    crashed(
                            "IncompatibleImage",
                            "the C library of " + container.getImage()
                                    + " cannot run the supervisor, which needs glibc 2.17 or later; build spec.image on Debian, Ubuntu or the like, not on Alpine"));
        }
        return Optional.of(degraded(
                "SupervisorFailed",
                "the container " + container.getName() + " ended with exit code " + end.getExitCode() + ": "
                        + Text.cut(words, 500)));
    }

    private static Stream<Diagnosis> ofDeployment(Deployment deployment) {
        return status(deployment).getConditions().stream()
                .filter(condition -> (condition.getType().equals("ReplicaFailure")
                                && condition.getStatus().equals("True"))
                        || "ProgressDeadlineExceeded".equals(condition.getReason()))
                .sorted(Comparator.comparing(condition -> !condition.getType().equals("ReplicaFailure")))
                .map(condition -> degraded(
                        condition.getType().equals("ReplicaFailure") ? "PodRefused" : "RolloutStuck",
                        condition.getMessage()));
    }

    private static Diagnosis degraded(String reason, String message) {
        return new Diagnosis(State.DEGRADED, new Verdict.Troubled(new Failure.Transient(reason, message)));
    }

    private static Diagnosis crashed(String reason, String message) {
        return new Diagnosis(
                State.CRASHED, new Verdict.Troubled(new Failure.Terminal(reason, message).checkedEachInterval()));
    }
}
