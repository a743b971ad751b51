package dev.cogwheel.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.queue.Dispatcher;
import dev.cogwheel.queue.Enqueue;
import dev.cogwheel.queue.Outcome;
import dev.cogwheel.queue.WorkQueue;
import dev.cogwheel.store.MemoryTable;
import dev.cogwheel.store.Store;
import dev.cogwheel.store.Table;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.time.InstantSource;
import java.util.concurrent.CountDownLatch;

/** Keys through the queue with a handler that does nothing: all queued and stored first, then all worked off. */
final class QueueBench {
    private static final int CONCURRENCY = 20;

    private record Result(double seconds, double retainedMib) {}

    private QueueBench() {}

    static void measure(Figures figures) throws Exception {
        try (Rig rig = new Rig()) {
            through(open(rig, "warm-up"), 10_000);
            Result small = run(figures, rig, 10_000);
            figures.show("time", small.seconds(), "s");
            figures.show("heap, with all keys queued", small.retainedMib(), "MiB");
            Result large = run(figures, rig, 100_000);
            figures.scales("time", small.seconds(), large.seconds(), "s");
            figures.scales("heap, with all keys queued", small.retainedMib(), large.retainedMib(), "MiB");
        }
    }

    private static Result run(Figures figures, Rig rig, int keys) throws InterruptedException {
        figures.work("%,d keys through the queue".formatted(keys));
        figures.show("in memory", keys / through(new MemoryTable(), keys).seconds(), "keys/s");
        int writesBefore = rig.kubernetesWrites();
        Result durable = through(open(rig, "keys-" + keys), keys);
        figures.atLeast("durable", keys / durable.seconds(), "keys/s", 2000);
        figures.atMost(
                "writes to Kubernetes", rig.kubernetesWrites() - writesBefore, "", keys / 100.0, "one for 100 keys");
        return durable;
    }

    private static Table open(Rig rig, String name) {
        KubernetesClient client = rig.cluster.client();
        return new Store(client).open(client.secrets().withName("github").get(), name);
    }

    private static Result through(Table table, int keys) throws InterruptedException {
        double empty = Usage.retainedMib();
        WorkQueue queue = new WorkQueue(table, InstantSource.system());
        CountDownLatch left = new CountDownLatch(keys);
        try (table;
                Dispatcher dispatcher = new Dispatcher(queue, _ -> new Outcome.Done(), left::countDown)) {
            long start = System.nanoTime();
            for (int key = 0; key < keys; key++) {
                queue.enqueue(Enqueue.now("team-" + key / 2000 + "/app-" + key / 50 + "/file-" + key + ".yaml", 0));
            }
            table.flush();
            double queueing = Usage.secondsSince(start);
            double retained = Usage.retainedMib() - empty;

            start = System.nanoTime();
            dispatcher.configure(CONCURRENCY, 1);
            left.await();
            table.flush();
            double seconds = queueing + Usage.secondsSince(start);
            assertThat(WorkQueue.stored(table)).isEmpty();
            return new Result(seconds, retained);
        }
    }
}
