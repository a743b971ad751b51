package dev.cogwheel.reconcile;

import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.CommonStatus;
import dev.cogwheel.api.Names;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.javaoperatorsdk.operator.Operator;
import io.javaoperatorsdk.operator.api.config.ResolvedControllerConfiguration;
import io.javaoperatorsdk.operator.api.config.informer.InformerConfiguration;
import io.javaoperatorsdk.operator.processing.retry.GenericRetry;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The running controllers of all kinds. They start once and stop once. */
public final class Controllers implements AutoCloseable {
    private static final int CONCURRENT_PASSES = 32;

    /** Long enough for a write in flight to be answered and recorded. */
    private static final Duration DRAIN = Duration.ofSeconds(10);

    /**
     * What to act on.
     *
     * @param namespaces the namespaces to watch, or none for all
     * @param shard the resources to act on; the others are still seen, as dependencies and rivals
     */
    public record Scope(Set<String> namespaces, Shard shard) {}

    private final Operator operator;
    private final Scope scope;
    private final Catalog catalog = new Catalog();
    private final Surroundings surroundings;
    private final EventRecorder recorder;
    private final Lifecycle lifecycle;
    private final Mandate mandate;
    private final ReadinessGauges gauges;
    private final List<Kind<?, ?>> kinds = new ArrayList<>();
    private volatile boolean informerDied;

    public Controllers(KubernetesClient client, MeterRegistry meters, Scope scope, BooleanSupplier leading) {
        this.scope = scope;
        this.surroundings = new ClusterSurroundings(client, catalog);
        this.recorder = new EventRecorder(client);
        this.lifecycle = new Lifecycle(meters, recorder);
        this.mandate = new Mandate(scope.shard(), leading);
        this.gauges = new ReadinessGauges(meters);
        this.operator = new Operator(settings -> settings.withKubernetesClient(client)
                .withCloseClientOnStop(false)
                .checkingCRDAndValidateLocalModel(false)
                // Applying a finalizer server-side would bring back a resource that was just deleted.
                .withUseSSAToPatchPrimaryResource(false)
                .withExecutorService(Executors.newFixedThreadPool(
                        CONCURRENT_PASSES, Thread.ofVirtual().name("pass-", 0).factory()))
                .withReconciliationTerminationTimeout(DRAIN)
                // The SDK's own handler would end the process from a library thread.
                .withInformerStoppedHandler((_, error) -> informerDied |= error != null));
    }

    /** Returns the resources of the kind that this operator answers for, to be asked once it has started. */
    public <R extends CogwheelResource<?, S>, S extends CommonStatus> Supplier<Stream<R>> add(Kind<R, S> kind) {
        Loop<R, S> loop = new Loop<>(kind, catalog, surroundings, lifecycle, mandate);
        var informer = InformerConfiguration.builder(kind.type())
                .withGenericFilter(mandate::includes)
                .withOnUpdateFilter(Loop::needsPass);
        var watched = scope.namespaces().isEmpty()
                ? informer.withWatchAllNamespaces()
                : informer.withNamespaces(scope.namespaces());
        String name = HasMetadata.getSingular(kind.type());
        // The loop schedules its own retries; these are for the SDK's writing of the finalizer.
        GenericRetry forever =
                new GenericRetry().withoutMaxAttempts().setInitialInterval(500).setMaxInterval(30_000);
        kinds.add(kind);
        operator.register(
                kind instanceof Kind.WithCleanup ? new Finalizing<>(loop) : loop,
                new ResolvedControllerConfiguration<>(
                        name,
                        false,
                        Loop.class.getName(),
                        forever,
                        null,
                        null,
                        Names.FINALIZER,
                        Map.of(),
                        "cogwheel",
                        operator.getConfigurationService(),
                        watched.buildForController(),
                        false,
                        null));
        gauges.add(HasMetadata.getKind(kind.type()), () -> mandate.holds() ? loop.resources() : Stream.empty());
        return loop::resources;
    }

    /** What the controllers see, from their caches. */
    public Surroundings surroundings() {
        return surroundings;
    }

    /** Returns when every kind's cache is full. */
    public void start() {
        operator.start();
        mandate.start();
    }

    /** False once an informer has stopped for good, after which changes would go unseen. */
    public boolean watching() {
        return !informerDied;
    }

    @Override
    public void close() {
        mandate.end();
        gauges.close();
        operator.stop();
        kinds.forEach(Kind::close);
        recorder.close();
    }
}
