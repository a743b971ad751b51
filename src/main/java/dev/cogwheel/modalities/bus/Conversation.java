package dev.cogwheel.modalities.bus;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Base64;
import java.util.List;
import java.util.function.LongConsumer;

/** The messages of one connected channel. Each gets one reply, which echoes its {@code id}. */
public final class Conversation implements AutoCloseable {
    private final Bus bus;
    private final Switchboard.Line line;

    Conversation(Bus bus, Switchboard.Line line) {
        this.bus = bus;
        this.line = line;
    }

    public String greeting() {
        return reply("ready").set("channel", line.descriptor.json()).toString();
    }

    /**
     * Blocks for as long as a module takes.
     *
     * @param beforeSending throws unless the caller may send
     * @param room reserves a module's reply, or throws
     */
    public String answer(String text, Runnable beforeSending, LongConsumer room) {
        ObjectNode echo = Fields.object();
        try {
            ObjectNode message = Fields.parse(text);
            Fields.copy(message, echo, "id");
            String type = Fields.text(message, "type");
            message.remove(List.of("id", "type"));
            return echo.setAll(handle(type, message, beforeSending, room)).toString();
        } catch (RuntimeException e) {
            return error(echo, BusRefusal.of(e));
        }
    }

    /** The reply to a message that is not handled at all. */
    public static String refusal(String text, BusRefusal refusal) {
        ObjectNode echo = Fields.object();
        Fields.copy(Fields.lenient(text), echo, "id");
        return error(echo, refusal);
    }

    private static String error(ObjectNode echo, BusRefusal refusal) {
        return echo.put("type", "error")
                .put("status", refusal.status())
                .setAll(refusal.body())
                .toString();
    }

    private ObjectNode handle(String type, ObjectNode message, Runnable beforeSending, LongConsumer room) {
        return switch (type) {
            case "bind" -> {
                String session = session(message);
                bus.switchboard.bind(line, session);
                yield reply("bound").put("session", session);
            }
            case "unbind" -> {
                String session = session(message);
                bus.switchboard.unbind(line, session);
                yield reply("unbound").put("session", session);
            }
            case "perceive" -> {
                beforeSending.run();
                yield bus.perceive(signal(message), room)
                        .map(event -> reply("perceived").<ObjectNode>set("event", event))
                        .orElseGet(() -> reply("declined"));
            }
            case "act" -> {
                beforeSending.run();
                Fields.only(message, List.of("modality", "content", "params", "module", "session"));
                Fields.id("session", Fields.text(message, "session"));
                yield reply("acted")
                        .put(
                                "delivered",
                                bus.act(Intent.of(message.put("channel", line.descriptor.id())), room)
                                        .delivered());
            }
            default -> throw new BusRefusal(400, "type must be bind, unbind, perceive or act");
        };
    }

    private static String session(JsonNode message) {
        Fields.only(message, List.of("session"));
        return Fields.id("session", Fields.text(message, "session"));
    }

    private Signal signal(ObjectNode message) {
        Fields.only(message, List.of("modality", "content", "data", "mime_type", "module", "sample_rate", "language"));
        byte[] bytes = bytes(message);
        String mediaType =
                message.hasNonNull("content") ? "text/plain; charset=utf-8" : Fields.text(message, "mime_type");
        message.remove(List.of("content", "data", "mime_type"));
        Signal signal = Signal.of(message.put("channel", line.descriptor.id()), bytes, mediaType);
        if (!line.descriptor.input().contains(signal.modality())) {
            throw new BusRefusal(
                    400, "this channel did not declare " + Fields.name(signal.modality()) + " as an input");
        }
        return signal;
    }

    private static byte[] bytes(JsonNode message) {
        if (message.hasNonNull("content") == message.hasNonNull("data")) {
            throw new BusRefusal(400, "give either content, as text, or data, as base64");
        }
        try {
            return message.hasNonNull("content")
                    ? Fields.text(message, "content").getBytes(UTF_8)
                    : Base64.getDecoder().decode(Fields.text(message, "data"));
        } catch (IllegalArgumentException _) {
            throw new BusRefusal(400, "data must be base64");
        }
    }

    private static ObjectNode reply(String type) {
        return Fields.object().put("type", type);
    }

    @Override
    public void close() {
        bus.switchboard.unregister(line);
    }
}
