package dev.cogwheel.modalities.bus;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.Modality;
import dev.cogwheel.api.ModalityModule;
import java.time.Instant;
import java.util.List;

/**
 * A session at one moment. It lasts for as long as a channel is bound to it.
 *
 * @param channels in the order of their binding
 * @param modules the names of the ModalityModules that served it, the latest last
 */
public record BusSession(
        String id, List<Descriptor> channels, List<String> modules, Instant created, Instant lastActive) {
    public boolean concerns(ModalityModule module) {
        Modality modality = module.getSpec().modality();
        return modules.contains(module.ref().name())
                || channels.stream()
                        .anyMatch(channel -> channel.input().contains(modality)
                                || channel.output().contains(modality));
    }

    ObjectNode json() {
        ObjectNode json = Fields.object().put("id", id);
        channels.stream().map(Descriptor::id).forEach(json.putArray("channels")::add);
        modules.forEach(json.putArray("modules")::add);
        return json.put("created", created.toString()).put("last_active", lastActive.toString());
    }
}
