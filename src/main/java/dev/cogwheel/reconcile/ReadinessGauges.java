package dev.cogwheel.reconcile;

import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.CommonStatus;
import dev.cogwheel.api.Condition;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Counts the resources of each kind by state, when metrics are scraped. */
final class ReadinessGauges implements AutoCloseable {
    private static final List<String> STATES = List.of("ready", "progressing", "stalled", "suspended");

    private final MeterRegistry meters;
    private final List<Gauge> gauges = new ArrayList<>();

    ReadinessGauges(MeterRegistry meters) {
        this.meters = meters;
    }

    void add(String kind, Supplier<Stream<? extends CogwheelResource<?, ?>>> resources) {
        for (String state : STATES) {
            gauges.add(Gauge.builder(
                            "cogwheel.resources",
                            () -> resources
                                    .get()
                                    .filter(resource -> state(resource).equals(state))
                                    .count())
                    .tags("kind", kind, "state", state)
                    .register(meters));
        }
    }

    private static String state(CogwheelResource<?, ?> resource) {
        if (resource.ready()) {
            return "ready";
        }
        if (resource.status().health == CommonStatus.Health.SUSPENDED) {
            return "suspended";
        }
        return resource.status().condition(Condition.STALLED).isPresent() ? "stalled" : "progressing";
    }

    @Override
    public void close() {
        gauges.forEach(meters::remove);
    }
}
