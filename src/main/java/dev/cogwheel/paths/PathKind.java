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
import dev.cogwheel.store.Sites;
import dev.cogwheel.store.Store;
import dev.cogwheel.text.Text;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Observes for a PathReconciler, and keeps each one's worksite for as long as it is at work here. */
public final class PathKind implements Kind<PathReconciler, PathReconcilerStatus> {
    static final String TABLE = "paths";

    private static final KubernetesSerialization JSON = Clusters.serialization();

    private final KubernetesClient client;
    private final GitHubClients clients;
    private final Handlers handlers;
    private final PathPreview preview;
    private final Set<String> shardLabels;
    private final Sites<Worksite> sites;

    /** The shard's labels are copied to owned IssueSets, so that they stay with their owner's operator. */
    public PathKind(KubernetesClient client, GitHubClients clients, Network network, Set<String> shardLabels) {
        this.client = client;
        this.clients = clients;
        this.handlers = new Handlers(client, network);
        this.preview = new PathPreview(clients);
        this.shardLabels = shardLabels;
        this.sites = new Sites<>(new Store(client), TABLE, Worksite::close);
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
            sites.release(reconciler.ref());
            return preview.observe(reconciler, occasion, surroundings);
        }
        preview.release(reconciler.ref());
        Optional<Setup> last = sites.current(reconciler).flatMap(Worksite::setup);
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
            sites.release(reconciler.ref());
            throw e;
        }
        GitHubClient github =
                clients.clientFor(spec.github(), reconciler.ref().namespace(), surroundings, occasion.freshSince());
        Worksite site = sites.open(
                reconciler,
                table -> new Worksite(table, new OwnedIssueSets(client), () -> surroundings.wake(reconciler.ref())));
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

    @Override
    public void release(ResourceRef reconciler) {
        sites.release(reconciler);
        preview.release(reconciler);
    }

    @Override
    public void close() {
        sites.closeAll(Worksite::close);
    }

    /** The queues of these reconcilers, for the routes that feed them. */
    public Queues queues(Supplier<Stream<PathReconciler>> reconcilers) {
        return new Intake(reconcilers, sites);
    }
}
