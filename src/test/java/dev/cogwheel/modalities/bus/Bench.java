package dev.cogwheel.modalities.bus;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.Modality;
import dev.cogwheel.api.ModalityModuleStatus.State;
import dev.cogwheel.net.Reply;
import java.net.http.HttpHeaders;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/** Buses over modules that answer what a test tells them to, with a clock that it moves. */
final class Bench implements Roster {
    final List<Member> members = new ArrayList<>();
    final List<String> asked = new ArrayList<>();
    Instant now = Instant.parse("2030-01-01T00:00:00Z");
    Supplier<Reply> answer = () -> reply(200, "{\"content\": \"hello\", \"confidence\": 0.9}");
    LongConsumer room = _ -> {};
    final Buses buses = new Buses(this, () -> now);

    /** A channel's client. */
    final class Client implements Outlet {
        final List<JsonNode> received = new ArrayList<>();
        final Conversation conversation;
        boolean reading = true;
        boolean dismissed;

        Client(String namespace, String id, String declared) {
            conversation = buses.connect(namespace, Descriptor.of(id, json(declared)), this);
        }

        JsonNode say(String message) {
            return Fields.parse(conversation.answer(message.replace('\'', '"'), () -> {}, room));
        }

        JsonNode bind(String session) {
            return say("{'type': 'bind', 'session': '" + session + "'}");
        }

        @Override
        public boolean send(String message) {
            return reading && received.add(Fields.parse(message));
        }

        @Override
        public void dismiss() {
            dismissed = true;
        }
    }

    static ObjectNode json(String singleQuoted) {
        return Fields.parse(singleQuoted.replace('\'', '"'));
    }

    static Reply reply(int status, String body, String... header) {
        return new Reply(
                status,
                HttpHeaders.of(header.length == 0 ? Map.of() : Map.of(header[0], List.of(header[1])), (_, _) -> true),
                body.getBytes(UTF_8),
                false);
    }

    private Reply answerWithin(LongConsumer room) {
        Reply reply = answer.get();
        room.accept(reply.body().length);
        return reply;
    }

    Bus bus() {
        return buses.of("team");
    }

    Client connect(String id, String declared) {
        return new Client("team", id, declared);
    }

    void voice(String name, State state) {
        members.add(new Member(name, Modality.VOICE, state, state == State.HEALTHY ? "" : "no model", false));
    }

    Optional<ObjectNode> perceive(String parameters, String input) {
        return bus().perceive(Signal.of(json(parameters), input.getBytes(UTF_8), ""), room);
    }

    Output act(String intent) {
        return bus().act(Intent.of(json(intent)), room);
    }

    JsonNode events(String query) {
        return bus().views().events(json(query)).path("events");
    }

    @Override
    public List<Member> members(String namespace) {
        return members;
    }

    @Override
    public Reply perceive(
            String namespace,
            String module,
            byte[] body,
            String mediaType,
            Map<String, String> query,
            LongConsumer room) {
        asked.add(module + query);
        return answerWithin(room);
    }

    @Override
    public Reply act(String namespace, String module, JsonNode intent, LongConsumer room) {
        asked.add(module + intent);
        return answerWithin(room);
    }
}
