package dev.cogwheel.modalities.bus;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.api.Condition;
import dev.cogwheel.api.ModalityModule;
import dev.cogwheel.api.ModalityModuleStatus.State;
import dev.cogwheel.net.Reply;
import dev.cogwheel.supervisor.Modules;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongConsumer;

/** The modules in the operator's cache, reached through their supervisors. */
public record ClusterRoster(Function<String, List<ModalityModule>> cached, Modules modules) implements Roster {
    @Override
    public List<Member> members(String namespace) {
        return cached.apply(namespace).stream().map(ClusterRoster::member).toList();
    }

    private static Member member(ModalityModule module) {
        State state = requireNonNullElse(module.status().state, State.STARTING);
        return new Member(
                module.getMetadata().getName(),
                module.getSpec().modality(),
                state,
                module.status()
                        .condition(Condition.READY)
                        .filter(_ -> state == State.DEGRADED || state == State.CRASHED)
                        .map(Condition::message)
                        .orElse(""),
                module.getSpec().workers().isEmpty());
    }

    @Override
    public Reply perceive(
            String namespace,
            String module,
            byte[] body,
            String mediaType,
            Map<String, String> query,
            LongConsumer room) {
        return modules.reach(namespace, module).perceive(body, mediaType, query, room);
    }

    @Override
    public Reply act(String namespace, String module, JsonNode intent, LongConsumer room) {
        return modules.reach(namespace, module).act(intent, room);
    }
}
