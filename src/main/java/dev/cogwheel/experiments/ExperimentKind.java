package dev.cogwheel.experiments;

import dev.cogwheel.api.Experiment;
import dev.cogwheel.api.ExperimentStatus;
import dev.cogwheel.api.ResourceRef;
import dev.cogwheel.github.GitHubClients;
import dev.cogwheel.net.Network;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.Kind;
import dev.cogwheel.reconcile.Occasion;
import dev.cogwheel.reconcile.OwnedIssueSets;
import dev.cogwheel.reconcile.Pass;
import dev.cogwheel.reconcile.Surroundings;
import dev.cogwheel.reconcile.Wakeups;
import dev.cogwheel.store.Sites;
import dev.cogwheel.store.Store;
import dev.cogwheel.supervisor.Modules;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.util.Optional;
import java.util.Set;

/** Observes for an Experiment, and keeps each one's laboratory for as long as it is at work here. */
public final class ExperimentKind implements Kind<Experiment, ExperimentStatus> {
    static final String TABLE = "runs";

    private record Site(Wishes wishes, Laboratory laboratory, OwnedIssueSets issueSets) {
        void dismiss() {
            try (laboratory) {
                laboratory.halt(true);
            }
        }
    }

    private final KubernetesClient client;
    private final GitHubClients github;
    private final Network network;
    private final Modules modules;
    private final RunnerSettings runners;
    private final Set<String> shardLabels;
    private final ExperimentPreview preview;
    private final Sites<Site> sites;

    public ExperimentKind(
            KubernetesClient client,
            GitHubClients github,
            Network network,
            Modules modules,
            RunnerSettings runners,
            Set<String> shardLabels) {
        this.client = client;
        this.github = github;
        this.network = network;
        this.modules = modules;
        this.runners = runners;
        this.shardLabels = shardLabels;
        this.sites = new Sites<>(new Store(client), TABLE, Site::dismiss);
        this.preview = new ExperimentPreview(github, experiment -> new Store(client).read(experiment, TABLE));
    }

    @Override
    public Class<Experiment> type() {
        return Experiment.class;
    }

    @Override
    public Pass<ExperimentStatus, ?> observe(Experiment experiment, Occasion occasion, Surroundings surroundings) {
        if (experiment.getSpec().dryRun()) {
            sites.release(experiment.ref());
            return preview.observe(experiment, occasion, surroundings);
        }
        Site site = site(experiment, surroundings);
        Wish wish;
        try {
            wish = site.wishes().read(experiment, occasion, surroundings);
            site.laboratory().align(wish);
        } catch (Failure.Terminal e) {
            // Nothing more is spent on a spec that the user has replaced.
            site.laboratory().halt(true);
            throw e;
        }
        return new ExperimentPass(
                experiment,
                wish,
                site.laboratory(),
                new ExperimentPass.Means(
                        () -> new Hearing(Inputs.inCluster(experiment, surroundings), modules),
                        () -> crew(experiment, wish, surroundings),
                        site.issueSets()::apply,
                        site.issueSets().observe(experiment, surroundings),
                        shardLabels,
                        site.wishes().commit()));
    }

    private Crew crew(Experiment experiment, Wish wish, Surroundings surroundings) {
        // Also for pods, because it finds a bad Secret before they start.
        Bench bench = new Bench(
                wish.matrix(), wish.spec().concurrency(), experiment.ref().namespace(), surroundings, network);
        if (wish.spec().runner() == null) {
            return new Crew.Threads(bench);
        }
        bench.close();
        return new PodCrew(client, new RunnerJob(experiment, wish, runners), () -> surroundings.wake(experiment.ref()));
    }

    /** The desk of a run that pods are working on, if this is its token. */
    public Optional<RunDesk> desk(ResourceRef experiment, String token) {
        return sites.find(experiment)
                .flatMap(site -> site.laboratory().active())
                .filter(active -> active.crew() instanceof PodCrew pods && pods.admits(token))
                .map(RunDesk::new);
    }

    private Site site(Experiment experiment, Surroundings surroundings) {
        ResourceRef ref = experiment.ref();
        return sites.open(experiment, table -> {
            Wakeups wakeups = new Wakeups(() -> surroundings.wake(ref));
            return new Site(
                    new Wishes(github),
                    new Laboratory(table, () -> wakeups.report(idle(ref))),
                    new OwnedIssueSets(client));
        });
    }

    private boolean idle(ResourceRef experiment) {
        return sites.find(experiment)
                .flatMap(site -> site.laboratory().active())
                .isEmpty();
    }

    @Override
    public void release(ResourceRef experiment) {
        sites.release(experiment);
        preview.release(experiment);
    }

    /** Pods go on, for the next leader to adopt. */
    @Override
    public void close() {
        sites.closeAll(site -> site.laboratory().close());
    }
}
