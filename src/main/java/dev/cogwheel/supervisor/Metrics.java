package dev.cogwheel.supervisor;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToLongFunction;

/** Counts requests, and writes them and the workers' states as Prometheus text. */
final class Metrics {
    private static final String PREFIX = "cogwheel_supervisor_";

    private record Key(String route, int status) {}

    private record Sum(long count, long nanos) {}

    private final Map<Key, Sum> requests = new ConcurrentHashMap<>();

    void count(String route, int status, long nanos) {
        requests.merge(
                new Key(route, status),
                new Sum(1, nanos),
                (a, b) -> new Sum(a.count() + b.count(), a.nanos() + b.nanos()));
    }

    String text(List<WorkerStatus> workers) {
        StringBuilder text = new StringBuilder("# TYPE " + PREFIX + "request_seconds summary\n");
        requests.forEach((key, sum) -> {
            String labels = "{route=\"" + key.route() + "\",code=\"" + key.status() + "\"} ";
            text.append(PREFIX + "request_seconds_count" + labels + sum.count() + "\n");
            text.append(PREFIX + "request_seconds_sum" + labels + (sum.nanos() / 1e9) + "\n");
        });
        family(
                text,
                "worker_healthy",
                "gauge",
                workers,
                worker -> worker.state() == WorkerStatus.State.HEALTHY ? 1 : 0);
        family(text, "worker_backlog", "gauge", workers, WorkerStatus::backlog);
        family(text, "worker_restarts_total", "counter", workers, worker -> Math.max(0, worker.starts() - 1));
        return text.toString();
    }

    private static void family(
            StringBuilder text,
            String name,
            String type,
            List<WorkerStatus> workers,
            ToLongFunction<WorkerStatus> value) {
        text.append("# TYPE " + PREFIX + name + " " + type + "\n");
        for (WorkerStatus worker : workers) {
            text.append(PREFIX + name + "{worker=\"" + worker.name() + "\"} " + value.applyAsLong(worker) + "\n");
        }
    }
}
