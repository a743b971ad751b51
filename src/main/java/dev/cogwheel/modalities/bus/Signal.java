package dev.cogwheel.modalities.bus;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.api.Modality;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Raw input to perceive.
 *
 * @param hints the parameters that the module's supervisor reads
 */
@SuppressWarnings("ArrayRecordComponent") // Passed on, and never compared.
public record Signal(
        Modality modality, String module, String channel, byte[] bytes, String mediaType, Map<String, String> hints) {
    private static final List<String> HINTS = List.of("sample_rate", "language");

    public static Signal of(JsonNode parameters, byte[] bytes, String mediaType) {
        Fields.only(parameters, List.of("modality", "module", "channel", "sample_rate", "language"));
        Modality modality = Fields.modality("modality", Fields.text(parameters, "modality"));
        if (bytes.length == 0) {
            throw new BusRefusal(400, "there is nothing to perceive: the input is empty");
        }
        if (!mediaType.matches("[ -~]{0,255}")) {
            throw new BusRefusal(400, "the media type must be at most 255 printable ASCII characters");
        }
        Map<String, String> hints = new TreeMap<>();
        HINTS.stream()
                .filter(parameters::hasNonNull)
                .forEach(hint ->
                        hints.put(hint, Fields.id(hint, parameters.path(hint).asText())));
        return new Signal(
                modality,
                Fields.text(parameters, "module"),
                Fields.optionalId(parameters, "channel"),
                bytes,
                mediaType.isBlank() ? "application/octet-stream" : mediaType,
                hints);
    }
}
