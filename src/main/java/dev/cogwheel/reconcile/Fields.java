package dev.cogwheel.reconcile;

import dev.cogwheel.api.Durations;
import java.time.Duration;

/** Reads the fields of a spec that a schema cannot fully check. */
public final class Fields {
    private Fields() {}

    /** One that is malformed stalls the resource, naming the field. */
    public static Duration duration(String field, String text) {
        return Durations.parse(text)
                .orElseThrow(() -> new Failure.Terminal("InvalidSpec", field + " " + Durations.CURE));
    }
}
