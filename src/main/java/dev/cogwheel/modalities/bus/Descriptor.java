package dev.cogwheel.modalities.bus;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.Modality;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a channel declares: the modalities that it brings in, and those that it can carry out. */
public record Descriptor(String id, String transport, Set<Modality> input, Set<Modality> output) {
    public static Descriptor of(String id, JsonNode parameters) {
        Fields.only(parameters, List.of("input", "output", "transport"));
        String transport = Fields.optionalId(parameters, "transport");
        Descriptor descriptor = new Descriptor(
                Fields.id("the channel's id", id),
                transport.isEmpty() ? "websocket" : transport,
                modalities(parameters, "input"),
                modalities(parameters, "output"));
        if (descriptor.input.isEmpty() && descriptor.output.isEmpty()) {
            throw new BusRefusal(400, "declare input, output or both, as in ?input=voice&output=text,voice");
        }
        return descriptor;
    }

    private static Set<Modality> modalities(JsonNode parameters, String field) {
        return Stream.of(Fields.text(parameters, field).split(",", -1))
                .filter(name -> !name.isEmpty())
                .map(name -> Fields.modality(field, name))
                .collect(Collectors.toUnmodifiableSet());
    }

    ObjectNode json() {
        ObjectNode json = Fields.object().put("id", id).put("transport", transport);
        input.stream().sorted().map(Fields::name).forEach(json.putArray("input")::add);
        output.stream().sorted().map(Fields::name).forEach(json.putArray("output")::add);
        return json;
    }
}
