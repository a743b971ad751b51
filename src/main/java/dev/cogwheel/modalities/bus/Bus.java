package dev.cogwheel.modalities.bus;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.Modality;
import dev.cogwheel.modalities.bus.Roster.Member;
import dev.cogwheel.net.Reply;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/** One namespace's bus: routes input and intents to modules, and records what came of them. Both calls block. */
public final class Bus {
    static final int MAX_FAN_OUT = 4 << 20;

    private static final int MAX_QUOTE = 500;
    private static final String PLAIN = "text/plain; charset=utf-8";

    final Journal journal;
    final Switchboard switchboard;

    private final String namespace;
    private final Roster roster;
    private final InstantSource clock;

    Bus(String namespace, Roster roster, InstantSource clock) {
        this.namespace = namespace;
        this.roster = roster;
        this.clock = clock;
        this.journal = new Journal(clock);
        this.switchboard = new Switchboard(clock);
    }

    public Views views() {
        return new Views(journal, switchboard, roster.members(namespace));
    }

    /** The cognitive event, or nothing when the gate declines. {@code room} reserves the module's reply, or throws. */
    public Optional<ObjectNode> perceive(Signal signal, LongConsumer room) {
        Trip trip = new Trip(route(signal.modality(), signal.module()), signal.channel());
        Optional<ObjectNode> heard =
                trip.attempt(() -> trip.module.builtIn() ? read(signal) : decode(trip, signal, room));
        switchboard.sessionsOf(signal.channel()).forEach(session -> switchboard.served(session, trip.module.name()));
        heard.ifPresent(event -> {
            event.put("modality", Fields.name(signal.modality()))
                    .put("channel", signal.channel())
                    .put("timestamp", clock.instant().toString());
            String content = event.path("content").asText();
            trip.transformed(
                    signal.modality(),
                    Modality.TEXT,
                    trip.timed()
                            .put("step", "decode")
                            .put("input_bytes", signal.bytes().length)
                            .put("output_chars", content.length()));
            ObjectNode data =
                    trip.timed().put("transcript", Text.cut(content, MAX_QUOTE)).put("content_len", content.length());
            Fields.copy(event, data, "confidence");
            trip.log(BusEvent.Type.INPUT, data);
        });
        return heard;
    }

    private static Optional<ObjectNode> read(Signal signal) {
        try {
            return Optional.of(
                    Fields.object().put("content", Text.decode(signal.bytes())).put("confidence", 1.0));
        } catch (UnreadableException e) {
            throw new BusRefusal(400, "the input is not text: " + e.getMessage());
        }
    }

    private Optional<ObjectNode> decode(Trip trip, Signal signal, LongConsumer room) {
        Reply reply = roster.perceive(
                namespace, trip.module.name(), signal.bytes(), signal.mediaType(), signal.hints(), room);
        boolean declined = reply.status() == 204;
        Optional<String> verdict = reply.header("Cogwheel-Gate");
        if (declined || verdict.isPresent()) {
            ObjectNode data =
                    Fields.object().put("allowed", !declined).put("decision", declined ? "rejected" : "allowed");
            Fields.copy(Fields.lenient(verdict.orElse("{}")), data, "confidence", "reason", "speech_ratio");
            trip.log(BusEvent.Type.GATE, data);
        }
        if (declined) {
            return Optional.empty();
        }
        ObjectNode event = Fields.lenient(new String(trip.body(reply), UTF_8));
        if (!event.path("content").isTextual()) {
            throw new BusRefusal(502, "module " + trip.module.name() + " answered with no content");
        }
        return Optional.of(event);
    }

    public Output act(Intent intent, LongConsumer room) {
        Trip trip = new Trip(route(intent.modality(), intent.module()), intent.channel());
        if (!intent.session().isEmpty() && !switchboard.has(intent.session())) {
            throw new BusRefusal(404, "no channel is bound to session \"" + intent.session() + "\"");
        }
        Output output = trip.attempt(() -> encode(trip, intent, room));
        switchboard.served(intent.session(), trip.module.name());
        ObjectNode data = trip.timed()
                .put("text", Text.cut(intent.content(), MAX_QUOTE))
                .put("mime_type", output.mediaType())
                .put("bytes", output.bytes().length);
        if (!intent.session().isEmpty()) {
            data.put("session", intent.session()).put("delivered", output.delivered());
        }
        trip.log(BusEvent.Type.OUTPUT, data);
        return output;
    }

    private Output encode(Trip trip, Intent intent, LongConsumer room) {
        if (trip.module.builtIn()) {
            return fanOut(intent, intent.content().getBytes(UTF_8), PLAIN);
        }
        Reply reply = roster.act(
                namespace,
                trip.module.name(),
                Fields.object().put("content", intent.content()).set("params", intent.params()),
                room);
        byte[] bytes = trip.body(reply);
        trip.transformed(
                Modality.TEXT,
                intent.modality(),
                trip.timed()
                        .put("step", "encode")
                        .put("input_chars", intent.content().length())
                        .put("output_bytes", bytes.length));
        return fanOut(
                intent,
                bytes,
                reply.header("Content-Type")
                        .filter(type -> type.length() <= 255)
                        .orElse("application/octet-stream"));
    }

    private Output fanOut(Intent intent, byte[] bytes, String mediaType) {
        List<Outlet> carriers = switchboard.carriers(intent.session(), intent.modality());
        if (carriers.isEmpty()) {
            return new Output(bytes, mediaType, 0);
        }
        if (bytes.length > MAX_FAN_OUT) {
            throw new BusRefusal(413, "output for a session may hold 4 MiB; send the content in parts");
        }
        ObjectNode output = Fields.object()
                .put("type", "output")
                .put("session", intent.session())
                .put("modality", Fields.name(intent.modality()))
                .put("mime_type", mediaType);
        String message = (mediaType.equals(PLAIN)
                        ? output.put("content", new String(bytes, UTF_8))
                        : output.put("data", bytes))
                .toString();
        int delivered = 0;
        for (Outlet carrier : carriers) {
            delivered += carrier.send(message) ? 1 : 0;
        }
        return new Output(bytes, mediaType, delivered);
    }

    private Member route(Modality modality, String name) {
        List<Member> fitting = roster.members(namespace).stream()
                .filter(member -> member.modality() == modality
                        && (name.isEmpty() || member.name().equals(name)))
                .toList();
        if (fitting.size() > 1) {
            throw new BusRefusal(
                    409,
                    "several modules serve " + Fields.name(modality) + "; set module to one of "
                            + Text.cut(
                                    fitting.stream().map(Member::name).sorted().collect(joining(", ")), 500));
        }
        if (!fitting.isEmpty()) {
            return fitting.getFirst();
        }
        if (modality == Modality.TEXT && name.isEmpty()) {
            return Member.TEXT;
        }
        throw new BusRefusal(
                404,
                "no ModalityModule " + (name.isEmpty() ? "" : "named " + Text.cut(name, 63) + " ") + "serves "
                        + Fields.name(modality) + " in " + namespace);
    }

    /** One request's way through a module. */
    private final class Trip {
        private final Member module;
        private final String channel;
        private final Instant began = clock.instant();

        Trip(Member module, String channel) {
            this.module = module;
            this.channel = channel;
        }

        <T> T attempt(Supplier<T> work) {
            try {
                return work.get();
            } catch (RuntimeException e) {
                BusRefusal refusal = BusRefusal.of(e);
                log(BusEvent.Type.ERROR, refusal.body().put("status", refusal.status()));
                throw refusal;
            }
        }

        byte[] body(Reply reply) {
            if (!reply.ok()) {
                throw BusRefusal.of(module.name(), reply);
            }
            return reply.body();
        }

        ObjectNode timed() {
            return Fields.object()
                    .put("latency_ms", Duration.between(began, clock.instant()).toMillis());
        }

        void transformed(Modality from, Modality to, ObjectNode data) {
            if (!module.builtIn()) {
                log(
                        BusEvent.Type.TRANSFORM,
                        data.put("from_modality", Fields.name(from)).put("to_modality", Fields.name(to)));
            }
        }

        void log(BusEvent.Type type, ObjectNode data) {
            journal.add(
                    type,
                    module.modality(),
                    channel,
                    module.name().isEmpty() ? data : data.put("module", module.name()));
        }
    }
}
