package dev.cogwheel.experiments;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.cogwheel.reconcile.Entries;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.Jobs;
import dev.cogwheel.reconcile.Pods;
import io.fabric8.kubernetes.api.model.DeletionPropagation;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.batch.v1.JobCondition;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a Job at work for as long as chores are left. Its pods hand their results to the leader's desk. */
final class PodCrew implements Crew {
    private static final Logger LOG = LoggerFactory.getLogger(PodCrew.class);
    private static final Duration POLL = Duration.ofSeconds(1);

    private final KubernetesClient client;
    private final RunnerJob manifests;
    private final Runnable changed;
    private volatile String token = "";
    private volatile Optional<String> obstacle = Optional.empty();

    PodCrew(KubernetesClient client, RunnerJob manifests, Runnable changed) {
        this.client = client;
        this.manifests = manifests;
        this.changed = changed;
    }

    boolean admits(String given) {
        return !token.isEmpty() && MessageDigest.isEqual(token.getBytes(UTF_8), given.getBytes(UTF_8));
    }

    @Override
    public void work(Recorder recorder) throws InterruptedException {
        // Retries are a Job of their own, after the run's.
        String run = recorder.run().id() + " " + recorder.run().blocks();
        do {
            Optional<String> before = obstacle;
            try {
                obstacle = tend(manifests.job(run), recorder);
            } catch (KubernetesClientException e) {
                obstacle = Optional.of(Failure.of(e).getMessage());
            }
            if (!obstacle.equals(before)) {
                changed.run();
            }
        } while (!recorder.awaitOver(POLL));
        if (!recorder.abandoned()) {
            dismiss();
        }
    }

    private Optional<String> tend(Job wanted, Recorder recorder) {
        Job job = client.resource(wanted).get();
        if (job == null) {
            byte[] random = new byte[32];
            new SecureRandom().nextBytes(random);
            token = HexFormat.of().formatHex(random);
            client.resource(manifests.ticket(client.resource(wanted).create(), token))
                    .create();
            return Optional.empty();
        }
        String namespace = job.getMetadata().getNamespace();
        Optional<JobCondition> end = Stream.ofNullable(job.getStatus())
                .flatMap(status -> status.getConditions().stream())
                .filter(condition -> Set.of("Complete", "Failed").contains(condition.getType()))
                .findFirst();
        Secret ticket = client.secrets()
                .inNamespace(namespace)
                .withName(RunnerJob.secretOf(job))
                .get();
        List<Pod> pods = Jobs.pods(client, job);
        boolean ours = RunnerJob.sameInput(job, wanted) && !job.isMarkedForDeletion();
        if (ours
                && end.filter(condition -> condition.getType().equals("Failed")).isPresent()) {
            recorder.stop(
                    "RunnerFailed",
                    "its pods keep failing: "
                            + pods.stream()
                                    .flatMap(Pods::lastWords)
                                    .findFirst()
                                    .orElse(end.get().getMessage()));
        } else if (!ours || ticket == null || end.isPresent()) {
            // Also a Job that ended with chores left: its last results went to a leader that died before storing them.
            dismiss();
        } else {
            // A Job that another version of Cogwheel began is replaced.
            RunnerJob.Ticket.read(requireNonNull(Entries.of(ticket).get(RunnerJob.TICKET)))
                    .ifPresentOrElse(known -> token = known.token(), this::dismiss);
        }
        return pods.stream().flatMap(pod -> Pods.obstacle(pod).stream()).findFirst();
    }

    @Override
    public Optional<String> obstacle() {
        return obstacle;
    }

    @Override
    public void dismiss() {
        token = "";
        try {
            client.resource(manifests.job(""))
                    .withPropagationPolicy(DeletionPropagation.BACKGROUND)
                    .delete();
        } catch (KubernetesClientException e) {
            LOG.warn(
                    "a runner Job was not deleted, and will end by itself: {}",
                    Failure.of(e).getMessage());
        }
    }
}
