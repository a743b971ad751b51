package dev.cogwheel.experiments;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.cogwheel.api.Condition;
import dev.cogwheel.api.ConfigMapKeyRef;
import dev.cogwheel.api.ExperimentSpec.Task;
import dev.cogwheel.net.Http;
import dev.cogwheel.net.Reply;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.supervisor.Modules;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Has modules turn a step's inputs into text before any trial starts, so that their troubles are never the model's. */
final class Hearing {
    /** In characters, for all texts of one run. */
    private static final int MAX_HEARD = 4 << 20;

    private static final Duration FIRST_PAUSE = Duration.ofMillis(500);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(15);
    private static final String UNAVAILABLE = "ModuleUnavailable";
    private static final String DECLINED = "InputDeclined";
    private static final String REFUSED = "InputRefused";

    /** The module works, and these bytes will never do. */
    private static final Set<Integer> REFUSALS = Set.of(400, 404, 413, 415);

    /** The module took these bytes and failed, which may be their fault or chance. */
    private static final Set<Integer> MISHAPS = Set.of(200, 502, 504);

    private static final String FAILED = "WorkerFailed";

    /** Fewer than a worker's usual restarts, so that one input cannot leave a shared module Crashed. */
    private static final int MAX_FAILURES = 3;

    private final Inputs inputs;
    private final Modules modules;
    private volatile Optional<String> obstacle = Optional.empty();

    Hearing(Inputs inputs, Modules modules) {
        this.inputs = inputs;
        this.modules = modules;
    }

    /** What it is waiting for. */
    Optional<Failure> obstacle() {
        return obstacle.map(
                message -> new Failure.Wait(UNAVAILABLE, message, Instant.now().plus(LONGEST_PAUSE)));
    }

    /** Returns when the recorder has every text or wants no more. Throws for an input that stops the run. */
    void hearAll(Definition definition, Recorder recorder, Runnable changed) throws InterruptedException {
        Map<String, String> heard = recorder.heard();
        Set<String> known = new HashSet<>(heard.keySet());
        long size = heard.values().stream().mapToLong(String::length).sum();
        for (Task task : definition.tasks()) {
            Inputs.Fingerprint wanted = definition.inputs().get(task.id());
            if (wanted != null && !recorder.isOver() && known.add(wanted.key())) {
                String text = await(task, wanted, changed);
                size += text.length();
                if (size > MAX_HEARD) {
                    throw stop(REFUSED, task, "the heard texts pass the limit of 4 MiB for one run");
                }
                recorder.keepHeard(wanted.key(), text);
            }
        }
    }

    private String await(Task task, Inputs.Fingerprint wanted, Runnable changed) throws InterruptedException {
        int failures = 0;
        for (Duration pause = FIRST_PAUSE; ; pause = Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE))) {
            try {
                String text = hear(task, wanted);
                show(Optional.empty(), changed);
                return text;
            } catch (RuntimeException e) {
                Failure failure = Failure.of(e);
                if (failedOnInput(failure) && ++failures == MAX_FAILURES) {
                    failure = stop(
                            REFUSED,
                            task,
                            "the module " + wanted.module() + " failed on its input " + MAX_FAILURES + " times; last, "
                                    + failure.getMessage());
                }
                if (Set.of(DECLINED, REFUSED).contains(failure.reason())) {
                    show(Optional.empty(), changed);
                    throw failure;
                }
                String message =
                        "the task " + task.id() + " needs the module " + wanted.module() + ": " + failure.getMessage();
                if (inputs.local) {
                    throw new Failure.Transient(UNAVAILABLE, message);
                }
                show(Optional.of(message), changed);
            }
            Thread.sleep(pause);
        }
    }

    /** No reply comes where the input ends the whole pod, or its text passes the limit. Nor where the run is stopped. */
    private static boolean failedOnInput(Failure failure) {
        return Set.of(FAILED, Http.NO_REPLY).contains(failure.reason())
                && !Thread.currentThread().isInterrupted();
    }

    private void show(Optional<String> now, Runnable changed) {
        if (!now.equals(obstacle)) {
            obstacle = now;
            changed.run();
        }
    }

    private String hear(Task task, Inputs.Fingerprint wanted) {
        Inputs.Found found = inputs.find(task);
        if (!found.fingerprint().equals(wanted)) {
            // The next pass replaces this run.
            throw new Failure.Transient(UNAVAILABLE, "it or the input changed during the run");
        }
        // During a rollout, a pod with the old workers could answer for the new ones.
        found.module().filter(module -> !inputs.local && !module.ready()).ifPresent(module -> {
            throw new Failure.Transient(
                    UNAVAILABLE,
                    "it is not Ready"
                            + module.status()
                                    .condition(Condition.READY)
                                    .filter(_ -> module.observed())
                                    .map(ready -> ": " + ready.message())
                                    .orElse(""));
        });
        String text;
        try {
            text = found.passesThrough() ? Text.decode(found.bytes()) : perceive(task, found);
        } catch (UnreadableException e) {
            throw stop(REFUSED, task, "its input is no text: " + e.getMessage());
        }
        if (text.isBlank()) {
            throw stop(DECLINED, task, "the module " + wanted.module() + " heard nothing in its input");
        }
        return text;
    }

    private String perceive(Task task, Inputs.Found found) {
        String module = found.fingerprint().module();
        Reply reply = modules.reach(inputs.namespace, module)
                .perceive(found.bytes(), found.fingerprint().mediaType(), Map.of(), _ -> {});
        if (reply.status() == 204) {
            throw stop(DECLINED, task, "the gate of the module " + module + " declined its input");
        }
        JsonNode body = body(reply);
        if (reply.ok() && body.path("content").isTextual()) {
            return body.path("content").asText();
        }
        String answer = "answered " + reply.status() + ": "
                + Text.cut(Text.oneLine(body.path("error").asText("no content")), 300);
        throw REFUSALS.contains(reply.status())
                ? stop(REFUSED, task, "the module " + module + " " + answer)
                : new Failure.Transient(MISHAPS.contains(reply.status()) ? FAILED : UNAVAILABLE, "it " + answer);
    }

    private static JsonNode body(Reply reply) {
        try {
            return Json.read(new String(reply.body(), UTF_8), JsonNode.class);
        } catch (UnreadableException _) {
            return MissingNode.getInstance();
        }
    }

    private static Failure stop(String reason, Task task, String problem) {
        ConfigMapKeyRef ref = Inputs.input(task).configMapKeyRef();
        return new Failure.Terminal(
                reason,
                "the task " + task.id() + ": " + problem + " (" + ref.key() + " in the ConfigMap " + ref.name() + ")");
    }
}
