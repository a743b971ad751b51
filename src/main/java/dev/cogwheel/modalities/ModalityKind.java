package dev.cogwheel.modalities;

import static java.util.Objects.requireNonNull;

import dev.cogwheel.api.Durations;
import dev.cogwheel.api.ModalityModule;
import dev.cogwheel.api.ModalityModuleStatus;
import dev.cogwheel.api.ModalityModuleStatus.State;
import dev.cogwheel.api.ResourceRef;
import dev.cogwheel.modalities.bus.BusSession;
import dev.cogwheel.modalities.bus.Buses;
import dev.cogwheel.modalities.bus.ClusterRoster;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.Kind;
import dev.cogwheel.reconcile.Occasion;
import dev.cogwheel.reconcile.OwnImage;
import dev.cogwheel.reconcile.Pass;
import dev.cogwheel.reconcile.Surroundings;
import dev.cogwheel.reconcile.Wakeups;
import dev.cogwheel.supervisor.ModuleClient;
import dev.cogwheel.supervisor.Modules;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The ModalityModule controller, and the way to its modules for the rest of the operator. */
public final class ModalityKind implements Kind<ModalityModule, ModalityModuleStatus>, Modules {
    /** How soon a module that is not settled is looked at again. */
    private static final Duration SOON = Duration.ofSeconds(2);

    /** Beyond the time that a gate and a decoder may take. */
    private static final Duration SLACK = Duration.ofSeconds(5);

    private static final int LISTED_SESSIONS = 50;

    public record StateChange(
            ModalityModule module, @Nullable State from, State to) {}

    private record Look(ResourceRef module, Duration after) {}

    private final KubernetesClient client;
    private final OwnImage ownImage;
    private final Surroundings cluster;
    private final Buses buses;
    private final Supervisors supervisors = new Supervisors();
    private final Observer observer;
    private final Map<String, ChildWatches> watches = new ConcurrentHashMap<>();
    private final Set<Look> looks = ConcurrentHashMap.newKeySet();
    private final AtomicInteger turn = new AtomicInteger();
    private volatile boolean closed;

    public ModalityKind(KubernetesClient client, OwnImage ownImage, Surroundings cluster) {
        this.client = client;
        this.ownImage = ownImage;
        this.cluster = cluster;
        this.buses = new Buses(
                new ClusterRoster(namespace -> cluster.all(ModalityModule.class, namespace), this),
                InstantSource.system());
        this.observer = new Observer(client, supervisors);
    }

    public Buses buses() {
        return buses;
    }

    @Override
    public Class<ModalityModule> type() {
        return ModalityModule.class;
    }

    @Override
    public Pass<ModalityModuleStatus, ?> observe(ModalityModule module, Occasion occasion, Surroundings surroundings) {
        return new ModulePass(
                observer.observe(module, _ -> ownImage, () -> pods(module.ref()), surroundings),
                step -> apply(module.ref(), step),
                status -> reported(module, status));
    }

    @Override
    public boolean actsOnSuspension() {
        return true;
    }

    private void apply(ResourceRef module, Step step) {
        switch (step) {
            case Step.Create(HasMetadata object) -> Writes.create(client, object);
            case Step.Update update -> Writes.patch(client, update.child(), false);
            case Step.Delete(HasMetadata object) -> client.resource(object).delete();
            case Step.Restart(Replica replica, String worker) -> {
                supervisors.restart(module, replica.pod(), worker);
                observer.revived(replica);
            }
        }
    }

    /** A worker's restart may show in no object, so its supervisor is asked as often as it probes. */
    private void reported(ModalityModule module, ModalityModuleStatus status) {
        State state = requireNonNull(status.state);
        status.sessions = buses.sessions(module.ref().namespace()).stream()
                .filter(session -> session.concerns(module))
                .map(BusSession::id)
                .sorted()
                .limit(LISTED_SESSIONS)
                .toList();
        if (state != module.status().state) {
            buses.stateChanged(new StateChange(module, module.status().state, state));
        }
        if (state != State.STOPPED) {
            Duration usual = Durations.parse(module.getSpec().healthInterval()).orElseThrow();
            Look look = new Look(
                    module.ref(),
                    (state == State.STARTING && !module.getSpec().dryRun())
                                    || status.workers.stream()
                                            .anyMatch(worker -> worker.state() == State.STARTING
                                                    || worker.state() == State.DEGRADED)
                            ? SOON
                            : usual);
            if (looks.add(look)) {
                Wakeups.later(look.after(), () -> {
                    looks.remove(look);
                    cluster.wake(look.module());
                });
            }
        }
    }

    /** Takes the serving pods in turn. Where none serves, one that runs can still say why. */
    @Override
    public ModuleClient reach(String namespace, String name) {
        ResourceRef ref = new ResourceRef(HasMetadata.getKind(type()), namespace, name);
        if (!(cluster.find(ref).orElse(null) instanceof ModalityModule module)) {
            throw new Failure.Transient(
                    "ModuleNotFound",
                    "there is no ModalityModule " + name + " in namespace " + namespace + "; create it");
        }
        Duration timeout = ModulePod.longestRequest(module.getSpec()).plus(SLACK);
        List<Pod> alive = pods(ref).stream()
                .filter(Replica::alive)
                .sorted(Comparator.comparing(pod -> pod.getMetadata().getName()))
                .toList();
        List<Pod> serving = alive.stream().filter(Replica::serving).toList();
        List<Pod> candidates = serving.isEmpty() ? alive : serving;
        List<ModuleClient> clients = clients(ref, candidates, timeout);
        if (clients.isEmpty() && !candidates.isEmpty()) {
            // This process may not have made its first pass over the module yet, or it is another shard's.
            Optional.ofNullable(client.secrets()
                            .inNamespace(namespace)
                            .withName(ModalityModule.tokenSecret(name).name())
                            .get())
                    .flatMap(Token::in)
                    .ifPresent(token -> supervisors.remember(ref, token));
            clients = clients(ref, candidates, timeout);
        }
        if (clients.isEmpty()) {
            throw new Failure.Transient(
                    "ModuleNotReady",
                    "no pod serves the ModalityModule " + name
                            + module.status()
                                    .condition(dev.cogwheel.api.Condition.READY)
                                    .map(ready -> ": " + ready.message())
                                    .orElse(""));
        }
        return clients.get(Math.floorMod(turn.getAndIncrement(), clients.size()));
    }

    private List<ModuleClient> clients(ResourceRef module, List<Pod> pods, Duration timeout) {
        return pods.stream()
                .flatMap(pod -> supervisors.client(module, pod, timeout).stream())
                .toList();
    }

    private List<Pod> pods(ResourceRef module) {
        ChildWatches found = watches.get(module.namespace());
        return (found != null && found.watching() ? found : watch(module.namespace())).pods(module.name());
    }

    private synchronized ChildWatches watch(String namespace) {
        if (closed) {
            throw new Failure.Transient("ModuleNotReady", "this replica no longer leads");
        }
        ChildWatches found = watches.get(namespace);
        if (found != null && found.watching()) {
            return found;
        }
        Optional.ofNullable(found).ifPresent(ChildWatches::close);
        ChildWatches started = new ChildWatches(client, namespace, cluster::wake);
        watches.put(namespace, started);
        return started;
    }

    /** A namespace's watches end with its last module. */
    @Override
    public synchronized void release(ResourceRef module) {
        if (cluster.all(type(), module.namespace()).stream().allMatch(ModalityModule::isMarkedForDeletion)) {
            Optional.ofNullable(watches.remove(module.namespace())).ifPresent(ChildWatches::close);
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        watches.values().forEach(ChildWatches::close);
    }
}
