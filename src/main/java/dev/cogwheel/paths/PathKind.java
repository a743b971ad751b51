package dev.cogwheel.paths;

import dev.cogwheel.api.PathReconciler;
import dev.cogwheel.api.PathReconcilerSpec;
import dev.cogwheel.api.PathReconcilerStatus;
import dev.cogwheel.api.ResourceRef;
import dev.cogwheel.github.GitHubClient;
import dev.cogwheel.github.GitHubClients;
import dev.cogwheel.net.Network;
import dev.cogwheel.reconcile.Clusters;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.Fields;
import dev.cogwheel.reconcile.Kind;
import dev.cogwheel.reconcile.Occasion;
import dev.cogwheel.reconcile.OwnedIssueSets;
import dev.cogwheel.reconcile.Pass;
import dev.cogwheel.reconcile.Surroundings;
import dev.cogwheel.store.Store;
import dev.cogwheel.store.Table;
import dev.cogwheel.text.Text;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Observes for a PathReconciler, and keeps each one's worksite for as long as it is at work here. */
public final class PathKind implements Kind<PathReconciler, PathReconcilerStatus> {
    private static final KubernetesSerialization JSON = Clusters.serialization();

    private final KubernetesClient client;
    private final GitHubClients clients;
    private final Handlers handlers;
    private final PathPreview preview;
    private final Set<String> shardLabels;
    private final Map<ResourceRef, Worksite> sites = new ConcurrentHashMap<>();

    /** The shard's labels are copied to owned IssueSets, so that they stay with their owner's operator. */
    public PathKind(KubernetesClient client, GitHubClients clients, Network network, Set<String> shardLabels) {
        this.client = client;
        this.clients = clients;
        this.handlers = new Handlers(client, network);
        this.preview = new PathPreview(clients);
        this.shardLabels = shardLabels;
    }

    @Override
    public Class<PathReconciler> type() {
        return PathReconciler.class;
    }

    @Override
    public Pass<PathReconcilerStatus, ?> observe(
            PathReconciler reconciler, Occasion occasion, Surroundings surroundings) {
        PathReconcilerSpec spec = reconciler.getSpec();
        if (spec.dryRun()) {
            closeSite(reconciler.ref());
            return preview.observe(reconciler, occasion, surroundings);
        }
        preview.release(reconciler.ref());
        Optional<Setup> last = Optional.ofNullable(sites.get(reconciler.ref()))
                .filter(site -> usable(site, reconciler))
                .flatMap(Worksite::setup);
        PathPatterns patterns;
        Handler handler;
        try {
            Handlers.requireOne(spec.handler());
            patterns = last.filter(old -> old.spec().equals(spec))
                    .map(Setup::patterns)
                    .orElseGet(() -> new PathPatterns(spec));
            handler = last.filter(old ->
                            old.spec().handler().equals(spec.handler()) && !Handlers.readsSecrets(spec.handler()))
                    .map(Setup::handler)
                    .orElseGet(() -> handlers.create(reconciler, surroundings, occasion.freshSince()));
        } catch (Failure.Terminal e) {
            // Work must not go on under a spec that the user has replaced.
            closeSite(reconciler.ref());
            throw e;
        }
        GitHubClient github =
                clients.clientFor(spec.github(), reconciler.ref().namespace(), surroundings, occasion.freshSince());
        Worksite site = site(reconciler, surroundings);
        if (!site.state.indexed()) {
            site.state.index(patterns);
        }
        Source source;
        Failure.Wait pause = null;
        try {
            source = site.branch.look(reconciler, github, occasion);
        } catch (Failure.Wait wait) {
            // The quota that reads leave is for issues, so what is known must still reach them.
            Source known = last.filter(old -> old.spec().equals(spec) && site.matches(old))
                    .orElseThrow(() -> wait)
                    .source();
            source = new Source(known.git(), known.branch(), site.state.fact(PathState.Fact.COMMIT));
            pause = wait;
        }
        Setup setup = new Setup(
                spec,
                patterns,
                handler,
                Text.sha256(JSON.asJson(spec.handler())),
                source,
                Fields.duration("spec.resyncPeriod", spec.resyncPeriod()));
        return new PathPass(
                reconciler, client, site, setup, site.issueSets.observe(reconciler, surroundings), shardLabels, pause);
    }

    private Worksite site(PathReconciler reconciler, Surroundings surroundings) {
        ResourceRef ref = reconciler.ref();
        Worksite site = sites.get(ref);
        if (site == null || !usable(site, reconciler)) {
            closeSite(ref);
            Table table = new Store(client).open(reconciler, "paths");
            try {
                site = new Worksite(
                        reconciler.getMetadata().getUid(),
                        table,
                        new OwnedIssueSets(client),
                        () -> surroundings.wake(ref));
            } catch (Failure e) {
                table.close();
                throw e;
            }
            sites.put(ref, site);
        }
        return site;
    }

    private static boolean usable(Worksite site, PathReconciler reconciler) {
        return site.uid.equals(reconciler.getMetadata().getUid()) && !site.superseded();
    }

    @Override
    public void release(ResourceRef reconciler) {
        closeSite(reconciler);
        preview.release(reconciler);
    }

    private void closeSite(ResourceRef reconciler) {
        Optional.ofNullable(sites.remove(reconciler)).ifPresent(Worksite::close);
    }

    @Override
    public void close() {
        try (ExecutorService closers = Executors.newVirtualThreadPerTaskExecutor()) {
            sites.keySet().forEach(ref -> closers.execute(() -> closeSite(ref)));
        }
    }

    /** The queues of these reconcilers, for the routes that feed them. */
    public Queues queues(Supplier<Stream<PathReconciler>> reconcilers) {
        return new Intake(reconcilers, sites);
    }
}
