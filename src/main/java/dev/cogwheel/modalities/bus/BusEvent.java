package dev.cogwheel.modalities.bus;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.Modality;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** Something that happened on a bus. {@code seq} counts from 1; the channel may be empty. */
record BusEvent(long seq, Type type, Modality modality, String channel, Instant timestamp, ObjectNode data) {
    enum Type {
        INPUT(1.0),
        OUTPUT(0.8),
        TRANSFORM(0.2),
        GATE(0.3),
        STATE_CHANGE(0.5),
        ERROR(1.5);

        private final double boost;

        Type(double boost) {
            this.boost = boost;
        }

        static Type of(String label) {
            return Stream.of(values())
                    .filter(type -> type.label().equals(label))
                    .findFirst()
                    .orElseThrow(() -> new BusRefusal(
                            400,
                            "type must be one of "
                                    + Stream.of(values()).map(Type::label).collect(joining(", "))));
        }

        double boost() {
            return boost;
        }

        String label() {
            return "modality." + Fields.name(this);
        }
    }

    ObjectNode json() {
        return Fields.object()
                .put("seq", seq)
                .put("type", type.label())
                .put("modality", Fields.name(modality))
                .put("channel", channel)
                .put("timestamp", timestamp.toString())
                .set("data", data.deepCopy());
    }

    /** The same without what was heard or said. */
    ObjectNode summary() {
        ObjectNode json = json();
        json.withObjectProperty("data").remove(List.of("transcript", "text"));
        return json;
    }
}
