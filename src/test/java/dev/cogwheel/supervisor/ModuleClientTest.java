package dev.cogwheel.supervisor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cogwheel.net.AddressGuard;
import dev.cogwheel.net.Endpoint;
import dev.cogwheel.net.Network;
import dev.cogwheel.net.Proxies;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import org.junit.jupiter.api.Test;

class ModuleClientTest {
    @Test
    void aReplyIsReservedByItsLengthAndARefusalEndsTheCall() {
        try (Rig rig = new Rig(new ModuleSpec(ModuleSpec.Modality.TEXT, List.of(), 0, Rig.LONG, Rig.LONG, Rig.LONG))) {
            Network network = new Network(new AddressGuard(List.of()), new Proxies(Map.of()));
            ModuleClient client = new ModuleClient(
                    new Endpoint(rig.supervisor.url(), Optional.empty(), network.trusting("")), Rig.LONG);
            String text = "x".repeat(1 << 20);
            RuntimeException full = new IllegalStateException("full");
            LongConsumer noRoom = _ -> {
                throw full;
            };
            assertThatThrownBy(() -> client.act(Json.object().put("content", text), noRoom))
                    .isSameAs(full);
            assertThatThrownBy(() -> client.perceive(text.getBytes(UTF_8), "text/plain", Map.of(), noRoom))
                    .isSameAs(full);

            AtomicLong reserved = new AtomicLong();
            assertThat(client.act(Json.object().put("content", text), reserved::addAndGet)
                            .body())
                    .hasSize(text.length());
            assertThat(reserved).hasValue(text.length());
        }
    }
}
