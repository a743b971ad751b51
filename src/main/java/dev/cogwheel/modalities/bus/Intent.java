package dev.cogwheel.modalities.bus;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.api.Modality;
import java.util.List;

/** Something to say. The module, the channel and the session may be empty. */
public record Intent(
        Modality modality, String module, String channel, String session, String content, JsonNode params) {
    public static Intent of(JsonNode json) {
        Fields.only(json, List.of("modality", "content", "params", "module", "channel", "session"));
        Modality modality = Fields.modality("modality", Fields.text(json, "modality"));
        if (!json.path("content").isTextual()) {
            throw new BusRefusal(400, "content must be text");
        }
        if (json.hasNonNull("params") && !json.path("params").isObject()) {
            throw new BusRefusal(400, "params must be an object");
        }
        return new Intent(
                modality,
                Fields.text(json, "module"),
                Fields.optionalId(json, "channel"),
                Fields.optionalId(json, "session"),
                json.path("content").asText(),
                json.hasNonNull("params") ? json.path("params") : Fields.object());
    }
}
