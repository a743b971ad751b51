package dev.cogwheel.server;

import static java.util.Objects.requireNonNullElse;

import dev.cogwheel.net.Urls;
import dev.cogwheel.reconcile.Clusters;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.ConfigBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.extended.leaderelection.LeaderCallbacks;
import io.fabric8.kubernetes.client.extended.leaderelection.LeaderElectionConfigBuilder;
import io.fabric8.kubernetes.client.extended.leaderelection.LeaderElector;
import io.fabric8.kubernetes.client.extended.leaderelection.resourcelock.LeaderElectionRecord;
import io.fabric8.kubernetes.client.extended.leaderelection.resourcelock.LeaseLock;
import java.net.URI;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Competes for a Lease. The SDK's own election ends the process when the lease is lost, as it is whenever the API server
 * restarts, and does not release it on shutdown.
 */
final class LeaseElection implements Election {
    private static final Logger LOG = LoggerFactory.getLogger(LeaseElection.class);
    private static final Duration LEASE = Duration.ofSeconds(15);
    private static final Duration RENEW_WITHIN = Duration.ofSeconds(10);
    private static final Duration RETRY = Duration.ofSeconds(1);
    private static final int REQUEST_TIMEOUT_MILLIS = 3000;

    /** The Lease as it was last read, and when on this process's clock it was first seen so. */
    private record Sighting(LeaderElectionRecord record, long since) {}

    private final KubernetesClient client;
    private final LeaseLock lock;
    private volatile long leadingUntil = System.nanoTime();
    private volatile boolean reachable;
    private volatile @Nullable Sighting seen;

    LeaseElection(Config cluster, String name, String address) {
        this.client = Clusters.client(new ConfigBuilder(cluster)
                .withRequestRetryBackoffLimit(0)
                .withRequestTimeout(REQUEST_TIMEOUT_MILLIS)
                .build());
        // A restarted container has its pod's name again, but not the old process's right to act.
        String identity =
                requireNonNullElse(System.getenv("HOSTNAME"), "cogwheel") + "_" + UUID.randomUUID() + "_" + address;
        this.lock = new TimedLock(requireNonNullElse(cluster.getNamespace(), "default"), name, identity);
    }

    @Override
    public Term stand() {
        CompletableFuture<Void> won = new CompletableFuture<>();
        CompletableFuture<Void> lost = new CompletableFuture<>();
        LeaderElector elector = client.leaderElector()
                .withConfig(new LeaderElectionConfigBuilder()
                        .withName(lock.describe())
                        .withLock(lock)
                        .withLeaseDuration(LEASE)
                        .withRenewDeadline(RENEW_WITHIN)
                        .withRetryPeriod(RETRY)
                        .withReleaseOnCancel(true)
                        .withLeaderCallbacks(new LeaderCallbacks(
                                () -> won.complete(null),
                                () -> lost.complete(null),
                                leader -> LOG.info("the leader is {}", leader)))
                        .build())
                .build();
        CompletableFuture<?> candidacy = elector.start();
        return new Term(won, CompletableFuture.anyOf(lost, candidacy), () -> candidacy.cancel(true));
    }

    @Override
    public boolean leading() {
        return System.nanoTime() - leadingUntil < 0;
    }

    @Override
    public boolean reachable() {
        return reachable;
    }

    /** A holder that has stopped renewing is no leader, and its address may be another pod's by now. */
    @Override
    public Optional<String> leaderAddress() {
        return Optional.ofNullable(seen)
                .filter(sighting -> System.nanoTime() - sighting.since() < LEASE.toNanos())
                .map(sighting -> sighting.record().getHolderIdentity())
                .filter(holder -> !holder.equals(lock.identity()))
                .flatMap(holder -> Urls.parse("http://" + holder.substring(holder.lastIndexOf('_') + 1)))
                .filter(url -> url.getPort() > 0)
                .map(URI::getRawAuthority);
    }

    /** The elector notices a lost lease only between requests. Counting from each renewal holds even if it is stuck. */
    private final class TimedLock extends LeaseLock {
        TimedLock(String namespace, String name, String identity) {
            super(namespace, name, identity);
        }

        @Override
        public synchronized @Nullable LeaderElectionRecord get(KubernetesClient cluster) {
            LeaderElectionRecord record = super.get(cluster);
            Sighting last = seen;
            if (record == null) {
                seen = null;
            } else if (last == null || !Objects.equals(last.record().getRenewTime(), record.getRenewTime())) {
                seen = new Sighting(record, System.nanoTime());
            }
            reachable = true;
            return record;
        }

        @Override
        public synchronized void create(KubernetesClient cluster, LeaderElectionRecord record) {
            timed(record, () -> super.create(cluster, record));
        }

        @Override
        public synchronized void update(KubernetesClient cluster, LeaderElectionRecord record) {
            timed(record, () -> super.update(cluster, record));
        }

        private void timed(LeaderElectionRecord record, Runnable write) {
            long began = System.nanoTime();
            write.run();
            leadingUntil = identity().equals(record.getHolderIdentity()) ? began + RENEW_WITHIN.toNanos() : began;
        }
    }
}
