package dev.cogwheel.modalities.bus;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.api.Modality;
import dev.cogwheel.api.ModalityModuleStatus.State;
import dev.cogwheel.net.Reply;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;

/** The ModalityModules that a bus can route to. Calls block, and throw {@link Failure} where a module is out of reach. */
public interface Roster {
    /**
     * A module as it was last seen.
     *
     * @param error empty where there is none
     * @param builtIn whether it is Text with no workers, and so has no pod
     */
    record Member(String name, Modality modality, State state, String error, boolean builtIn) {
        static final Member TEXT = new Member("", Modality.TEXT, State.HEALTHY, "", true);
    }

    List<Member> members(String namespace);

    Reply perceive(
            String namespace,
            String module,
            byte[] body,
            String mediaType,
            Map<String, String> query,
            LongConsumer room);

    Reply act(String namespace, String module, JsonNode intent, LongConsumer room);
}
