package dev.cogwheel.server;

import com.github.benmanes.caffeine.cache.Ticker;
import dev.cogwheel.experiments.ExperimentKind;
import dev.cogwheel.github.GitHubClients;
import dev.cogwheel.github.OctoSts;
import dev.cogwheel.graph.Conditions;
import dev.cogwheel.issues.IssueSetKind;
import dev.cogwheel.modalities.ModalityKind;
import dev.cogwheel.modalities.bus.Buses;
import dev.cogwheel.paths.PathKind;
import dev.cogwheel.paths.Queues;
import dev.cogwheel.reconcile.Clusters;
import dev.cogwheel.reconcile.Controllers;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the controllers for as long as this process leads, and again each time that it comes to lead. */
@Singleton
final class OperatorService {
    private static final Logger LOG = LoggerFactory.getLogger(OperatorService.class);
    private static final Duration RETRY = Duration.ofSeconds(2);

    private final OperatorSettings settings;
    private final MeterRegistry meters;
    private final KubernetesClient client;
    private final GitHubClients github;
    private final Election election;
    private final Callers callers;
    private final CompletableFuture<Void> stopping = new CompletableFuture<>();
    private final Thread thread = Thread.ofPlatform().name("operator").unstarted(this::serve);
    private volatile @Nullable Controllers running;
    private volatile @Nullable Queues queues;
    private volatile @Nullable ExperimentKind experiments;
    private volatile @Nullable Buses buses;
    private volatile boolean startFailed;

    OperatorService(OperatorSettings settings, MeterRegistry meters) {
        this.settings = settings;
        this.meters = meters;
        this.client = Clusters.client(settings.cluster());
        this.github = new GitHubClients(
                settings.network(),
                settings.pace(),
                settings.octoSts().map(url -> new OctoSts(url, client, settings.network())),
                meters);
        this.election = settings.lease()
                .<Election>map(name -> new LeaseElection(
                        settings.cluster(), name, settings.listening().advertised()))
                .orElseGet(Election.Unopposed::new);
        this.callers = new Callers(client, Ticker.systemTicker());
        Gauge.builder("cogwheel.leader", () -> running == null ? 0 : 1).register(meters);
    }

    void start(@Observes StartupEvent event) {
        thread.start();
    }

    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        stopping.complete(null);
        thread.join();
        client.close();
    }

    /** A standby is ready too: it can take over. */
    boolean ready() {
        return running != null || (!startFailed && election.reachable());
    }

    boolean alive() {
        Controllers controllers = running;
        return stopping.isDone() || (thread.isAlive() && (controllers == null || controllers.watching()));
    }

    /** The queues, for as long as this process leads. */
    Optional<Queues> queues() {
        return Optional.ofNullable(queues).filter(_ -> election.leading());
    }

    /** The buses, for as long as this process leads. */
    Optional<Buses> buses() {
        return Optional.ofNullable(buses).filter(_ -> election.leading());
    }

    Optional<String> leaderAddress() {
        return election.leaderAddress();
    }

    Optional<ExperimentKind> experiments() {
        return Optional.ofNullable(experiments);
    }

    KubernetesClient client() {
        return client;
    }

    Callers callers() {
        return callers;
    }

    private void serve() {
        while (!stopping.isDone()) {
            // The term closes after the controllers, so the lease is handed over only when nothing is in flight.
            try (Election.Term term = election.stand()) {
                CompletableFuture.anyOf(term.won(), term.lost(), stopping).join();
                if (term.won().isDone() && !stopping.isDone()) {
                    lead(term);
                }
            } catch (RuntimeException e) {
                startFailed = true;
                LOG.error(
                        "cannot start the controllers; are the CRDs installed, and the API server at {} reachable? {}",
                        client.getMasterUrl(),
                        rootMessage(e));
                stopping.copy()
                        .completeOnTimeout(null, RETRY.toMillis(), TimeUnit.MILLISECONDS)
                        .join();
            }
        }
    }

    private void lead(Election.Term term) {
        try (Controllers controllers = new Controllers(client, meters, settings.scope(), election::leading)) {
            controllers.add(new IssueSetKind(github, new Conditions()));

            ModalityKind modules = new ModalityKind(client, settings.runners().image(), controllers.surroundings());
            controllers.add(modules);
            PathKind paths = new PathKind(
                    client, github, settings.network(), settings.scope().shard().labels());
            Queues intake = paths.queues(controllers.add(paths));
            ExperimentKind runs = new ExperimentKind(
                    client,
                    github,
                    settings.network(),
                    modules,
                    settings.runners(),
                    settings.scope().shard().labels());
            controllers.add(runs);
            controllers.start();
            experiments = runs;
            queues = intake;
            buses = modules.buses();
            running = controllers;
            startFailed = false;
            LOG.info(
                    "controllers started, watching {}",
                    settings.scope().namespaces().isEmpty()
                            ? "all namespaces"
                            : settings.scope().namespaces());
            CompletableFuture.anyOf(term.lost(), stopping).join();
            modules.buses().close();
        } finally {
            buses = null;
            running = null;
            queues = null;
            experiments = null;
        }
        LOG.info("controllers stopped");
    }

    private static String rootMessage(Throwable error) {
        return error.getCause() == null ? error.toString() : rootMessage(error.getCause());
    }
}
