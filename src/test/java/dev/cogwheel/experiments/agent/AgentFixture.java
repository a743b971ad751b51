package dev.cogwheel.experiments.agent;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.ModelTarget;
import dev.cogwheel.experiments.tools.Toolbox;
import dev.cogwheel.net.Network;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.Surroundings;
import dev.cogwheel.testing.Local;
import dev.cogwheel.testing.model.FakeModel;
import dev.cogwheel.testing.model.Say;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/** A stand-in model, some tools, and agents that wait only briefly. */
@Timeout(60)
abstract class AgentFixture {
    static final String KEY = "sk-very-secret";
    static final Question QUESTION = new Question("small", "", Map.of(), "Hello?", 100);
    static final Patience BRIEF = new Patience(Duration.ofMillis(2), Duration.ofSeconds(20), Duration.ofSeconds(20));
    static final Network NETWORK = Local.network();

    final FakeModel model = new FakeModel();
    final Tools tools = new Tools();

    static final class Tools implements Toolbox {
        final List<String> called = new ArrayList<>();
        List<String> names = List.of("files.read");
        String result = "done";

        @Override
        public List<Tool> tools() {
            return names.stream()
                    .map(name -> new Tool(name, "Does " + name, Json.object().put("type", "object")))
                    .toList();
        }

        @Override
        public Result call(String name, ObjectNode arguments) {
            called.add(name + arguments);
            return new Result(result, false);
        }

        @Override
        public void close() {}
    }

    @AfterEach
    void stop() {
        model.close();
    }

    static ModelTarget target(ModelTarget.Provider provider, String settings) {
        ObjectNode spec = (ObjectNode) Json.read(json("{" + settings + "}"));
        spec.put("provider", provider == ModelTarget.Provider.OPEN_AI ? "OpenAI" : "Anthropic")
                .put("model", "small")
                .putObject("secretRef")
                .put("name", "llm");
        return new ObjectMapper().convertValue(spec, ModelTarget.class);
    }

    static Surroundings secret(Map<String, String> entries) {
        return new Surroundings() {
            @Override
            public Optional<Map<String, byte[]>> secret(String namespace, String name, Instant freshSince) {
                Map<String, byte[]> bytes = new HashMap<>();
                entries.forEach((key, value) -> bytes.put(key, value.getBytes(UTF_8)));
                return Optional.of(bytes);
            }

            @Override
            public Optional<Map<String, byte[]>> configMap(String namespace, String name) {
                return Optional.empty();
            }

            @Override
            public <R extends CogwheelResource<?, ?>> List<R> rivals(R resource) {
                return List.of();
            }
        };
    }

    static Connection connection(ModelTarget target, Map<String, String> entries) {
        return Connection.to("spec.target", target, "default", secret(entries), Instant.EPOCH, NETWORK);
    }

    Agent agent(ModelTarget target, int concurrency, Patience patience) {
        model.requireKey(KEY);
        return new Agent(
                connection(target, Map.of("apiKey", KEY, "url", model.url().toString())),
                tools,
                4,
                concurrency,
                patience);
    }

    Agent agent(ModelTarget.Provider provider, String settings) {
        return agent(target(provider, settings), 4, BRIEF);
    }

    /** Asks a model that says these in turn, and the last from then on. */
    Answer ask(ModelTarget.Provider provider, Say... script) {
        script(script);
        return agent(provider, "").ask(QUESTION);
    }

    void script(Say... script) {
        AtomicInteger next = new AtomicInteger();
        model.behave(_ -> script[Math.min(next.getAndIncrement(), script.length - 1)]);
    }

    JsonNode lastRequest() {
        return model.requests().getLast().body();
    }

    static String json(String singleQuoted) {
        return singleQuoted.replace('\'', '"');
    }

    static Say chat(String finish, String message) {
        return Say.raw(200, json("{'choices':[{'finish_reason':'" + finish + "','message':{" + message + "}}]}"));
    }

    static Say blocks(String stop, String blocks) {
        return Say.raw(200, json("{'stop_reason':'" + stop + "','content':[" + blocks + "]}"));
    }

    static void fails(Runnable action, Class<? extends Failure> kind, String reason, String words) {
        assertThatThrownBy(action::run)
                .isInstanceOfSatisfying(kind, e -> assertThat(e.reason()).isEqualTo(reason))
                .hasMessageContaining(words)
                .hasMessageNotContaining(KEY);
    }

    static Say after(CountDownLatch latch, Say say) {
        try {
            latch.await();
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
        return say;
    }
}
