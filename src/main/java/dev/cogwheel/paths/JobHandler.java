package dev.cogwheel.paths;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.queue.Outcome;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.Jobs;
import dev.cogwheel.reconcile.Pods;
import dev.cogwheel.text.UnreadableException;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.ContainerState;
import io.fabric8.kubernetes.api.model.ContainerStateTerminated;
import io.fabric8.kubernetes.api.model.ContainerStatus;
import io.fabric8.kubernetes.api.model.DeletionPropagation;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.batch.v1.JobCondition;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Runs a Job for each key. Cancelled work leaves its Job running, and the next attempt adopts it.
 *
 * @param secrets the values of its secret variables, which an error must not quote
 */
record JobHandler(KubernetesClient client, JobManifests manifests, List<String> secrets) implements Handler {
    private static final int LOG_LIMIT = 4 << 20;
    private static final int TAIL = 1000;
    private static final Duration FIRST_POLL = Duration.ofMillis(250);
    private static final Duration SLOWEST_POLL = Duration.ofSeconds(3);

    /** The log is read this often while the Job runs, because a Job past its deadline takes its pod with it. */
    private static final int POLLS_PER_TAIL = 3;

    @Override
    public Result handle(Work work) {
        Optional<byte[]> content = work.file()
                .filter(Work.File::regular)
                .map(file -> file.content().get());
        Job wanted = manifests.job(work, content);
        ConfigMap file = manifests.content(work, content.orElse(new byte[0]));
        Job job = client.resource(wanted).get();
        if (job != null && (job.isMarkedForDeletion() || !input(job).equals(input(wanted)))) {
            remove(job);
            job = null;
        }
        if (job == null) {
            if (content.isPresent()) {
                client.resource(file).createOr(existing -> existing.update());
            }
            job = client.resource(wanted).create();
        }
        Result result = await(job);
        remove(job);
        client.resource(file).delete();
        // Most tools fail when given no file, and no retry would bring it back.
        return work.deleted() ? Result.found(List.of()) : result;
    }

    private Result await(Job started) {
        String lastSeen = "its pod was never created; see the Job's events";
        Duration pause = FIRST_POLL;
        for (int poll = 0; ; poll++) {
            Job job = client.resource(started).get();
            Optional<Pod> pod = Jobs.pods(client, started).stream().findFirst();
            Optional<ContainerState> state = pod.map(Pod::getStatus)
                    .flatMap(status -> status.getContainerStatuses().stream().findFirst())
                    .map(ContainerStatus::getState);
            Optional<JobCondition> end = Optional.ofNullable(job).map(Job::getStatus).stream()
                    .flatMap(status -> status.getConditions().stream())
                    .filter(condition -> condition.getStatus().equals("True")
                            && !condition.getType().equals("Suspended"))
                    .findFirst();
            boolean overdue = end.filter(condition -> "DeadlineExceeded".equals(condition.getReason()))
                    .isPresent();
            if (!overdue && state.map(ContainerState::getTerminated).isPresent()) {
                return judge(pod.orElseThrow(), state.get().getTerminated());
            }
            if (state.map(ContainerState::getRunning).isPresent() && (overdue || poll % POLLS_PER_TAIL == 0)) {
                lastSeen = runningTail(pod.orElseThrow()).orElse(lastSeen);
            }
            lastSeen = pod.flatMap(Pods::obstacle).orElse(lastSeen);
            if (job == null || end.isPresent()) {
                return failed(
                        overdue ? "passed its timeout of " + manifests.spec().timeout() : "or its pod was removed",
                        lastSeen);
            }
            sleep(pause);
            pause = Collections.min(List.of(pause.plus(FIRST_POLL), SLOWEST_POLL));
        }
    }

    private Result judge(Pod pod, ContainerStateTerminated end) {
        int exit = end.getExitCode();
        if (!manifests.spec().successExitCodes().contains(exit)) {
            return failed(
                    "exited with " + exit
                            + (Set.of("Error", "Completed").contains(end.getReason())
                                    ? ""
                                    : " (" + end.getReason() + ")"),
                    end.getMessage() != null ? end.getMessage() : tail(pod));
        }
        String log = client.pods().resource(pod).limitBytes(LOG_LIMIT + 1).getLog();
        if (log == null || log.getBytes(UTF_8).length > LOG_LIMIT) {
            return failed("has a log that is gone, or passes the limit of 4 MiB", "");
        }
        try {
            Optional<List<ObjectNode>> findings = JobOutput.read(log)
                    .map(found -> found.stream()
                            .map(finding -> Findings.withTexts(finding, this::redact))
                            .toList());
            // A linter that crashes exits with the same code as one that found something.
            return exit != 0 && findings.orElse(List.of()).isEmpty()
                    ? failed("exited with " + exit + " and printed no findings", log)
                    : Result.found(findings.orElse(List.of()));
        } catch (UnreadableException e) {
            return failed("printed a log that is unreadable: " + e.getMessage(), log);
        }
    }

    private Optional<String> runningTail(Pod pod) {
        try {
            return Optional.of(tail(pod));
        } catch (KubernetesClientException _) {
            return Optional.empty();
        }
    }

    private String tail(Pod pod) {
        return requireNonNullElse(
                client.pods()
                        .resource(pod)
                        .limitBytes(LOG_LIMIT)
                        .tailingLines(20)
                        .getLog(),
                "");
    }

    private Result failed(String what, String log) {
        String clean = redact(log).strip();
        return Result.of(new Outcome.Retry("the Job " + what
                + (clean.isEmpty() ? "" : ": " + clean.substring(Math.max(0, clean.length() - TAIL)))));
    }

    private String redact(String text) {
        return secrets.stream().reduce(text, (clean, secret) -> clean.replace(secret, "[secret]"));
    }

    /** Returns when its pod is gone too, so that the key never runs twice at once. */
    private void remove(Job job) {
        client.resource(job)
                .withPropagationPolicy(DeletionPropagation.FOREGROUND)
                .delete();
        while (client.resource(job).get() != null) {
            sleep(FIRST_POLL);
        }
    }

    private static String input(Job job) {
        return job.getMetadata().getAnnotations().getOrDefault(JobManifests.INPUT, "");
    }

    private static void sleep(Duration time) {
        try {
            Thread.sleep(time);
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            throw new Failure.Transient("Cancelled", "the work was cancelled");
        }
    }

    @Override
    public String toString() {
        return "Jobs of " + manifests.spec().image();
    }
}
