package dev.cogwheel.supervisor;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.supervisor.ModuleSpec.Modality;
import dev.cogwheel.supervisor.ModuleSpec.Role;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import java.time.Instant;
import java.util.Base64;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Perceives and acts: turns bytes and intents into what each role's worker takes, and reads its result. */
final class Pipeline {
    private static final Pattern MEDIA_TYPE = Pattern.compile("[\\w.+-]+/[\\w.+-]+( *;[ -~]{0,200})?");

    private static final int MAX_REASON = 200;

    private record Stage(Worker worker, String op) {}

    private final Modality modality;
    private final Map<Role, Stage> stages = new EnumMap<>(Role.class);

    Pipeline(Modality modality, List<Worker> workers) {
        this.modality = modality;
        for (Worker worker : workers) {
            ModuleSpec.Duty duty = worker.spec().duty();
            if (duty != null) {
                stages.put(duty.role(), new Stage(worker, duty.op()));
            }
        }
    }

    /** The cognitive event, or nothing when the gate declines. A gate that decides is reported either way. */
    Optional<ObjectNode> perceive(Media input, Map<String, String> query, Consumer<ObjectNode> onVerdict)
            throws InterruptedException {
        Stage decoder = builtIn(Role.DECODER) ? null : stage(Role.DECODER);
        if (input.bytes().length == 0) {
            throw new Refusal(400, "the body is empty");
        }
        ObjectNode data = modality == Modality.VOICE ? audio(input, query) : blob(input);
        if (stages.containsKey(Role.GATE) && !admits(data, onVerdict)) {
            return Optional.empty();
        }
        ObjectNode result =
                decoder == null ? Json.object().put("content", text(input)).put("confidence", 1.0) : ask(decoder, data);
        String field = modality == Modality.VOICE && !result.has("content") ? "transcript" : "content";
        ObjectNode event = Json.object()
                .put("modality", Text.fold(modality.name()))
                .put("channel", query.getOrDefault("channel", ""))
                .put("content", textOf(result, field, Role.DECODER));
        copyNumber(result, "confidence", event);
        result.remove(List.of(field, "confidence"));
        if (!result.isEmpty()) {
            event.set("metadata", result);
        }
        return Optional.of(event.put("timestamp", Instant.now().toString()));
    }

    private boolean admits(ObjectNode data, Consumer<ObjectNode> onVerdict) throws InterruptedException {
        ObjectNode result = ask(stage(Role.GATE), data);
        String field = modality == Modality.VOICE && !result.has("allowed") ? "has_speech" : "allowed";
        if (!result.path(field).isBoolean()) {
            throw new Refusal(502, "the Gate's result has no true or false in " + field);
        }
        boolean allowed = result.path(field).asBoolean();
        ObjectNode verdict = Json.object().put("allowed", allowed);
        copyNumber(result, "confidence", verdict);
        if (result.path("reason").isTextual()) {
            verdict.put("reason", Text.cut(Text.oneLine(result.path("reason").asText()), MAX_REASON));
        }
        copyNumber(result, "speech_ratio", verdict);
        onVerdict.accept(verdict);
        return allowed;
    }

    /** JSON has no NaN, which would reach the caller as text. */
    private static void copyNumber(ObjectNode from, String field, ObjectNode to) {
        if (from.path(field).isNumber() && Double.isFinite(from.path(field).asDouble())) {
            to.put(field, from.path(field).asDouble());
        }
    }

    Media act(ObjectNode intent) throws InterruptedException {
        if (!intent.path("content").isTextual()) {
            throw new Refusal(400, "content must be text");
        }
        if (intent.hasNonNull("params") && !intent.path("params").isObject()) {
            throw new Refusal(400, "params must be an object");
        }
        String wanted = intent.path("modality").asText("");
        if (!wanted.isEmpty() && !wanted.equalsIgnoreCase(modality.name())) {
            throw new Refusal(400, "modality must be " + Text.fold(modality.name()) + ", or left out");
        }
        String content = intent.path("content").asText();
        Media plain = new Media(content.getBytes(UTF_8), Media.TEXT);
        if (builtIn(Role.ENCODER)) {
            return plain;
        }
        ObjectNode data = intent.path("params") instanceof ObjectNode params ? params : Json.object();
        if (modality == Modality.VOICE) {
            byte[] wav = bytesOf(ask(stage(Role.ENCODER), data.put("text", content)), "audio_b64");
            if (!Sound.isWav(wav)) {
                throw new Refusal(502, "the Encoder's audio_b64 is not WAV");
            }
            return new Media(wav, "audio/wav");
        }
        data.setAll(blob(plain));
        ObjectNode result = ask(stage(Role.ENCODER), data);
        String type = textOf(result, "media_type", Role.ENCODER);
        if (!MEDIA_TYPE.matcher(type).matches()) {
            throw new Refusal(502, "the Encoder's media_type is not a media type");
        }
        return new Media(bytesOf(result, "data_b64"), type);
    }

    private boolean builtIn(Role role) {
        return modality == Modality.TEXT && !stages.containsKey(role);
    }

    private Stage stage(Role role) {
        Stage stage = stages.get(role);
        if (stage == null) {
            throw new Refusal(404, "this module has no " + Json.title(role));
        }
        return stage;
    }

    private static ObjectNode ask(Stage stage, ObjectNode data) throws InterruptedException {
        try (Call call = stage.worker().request(stage.op(), data)) {
            if (call.next() instanceof Answer.Result(ObjectNode result)) {
                return result;
            }
            throw new Refusal(502, "the op " + stage.op() + " must answer with one object to serve a role");
        }
    }

    private static ObjectNode audio(Media input, Map<String, String> query) {
        Sound sound = Sound.of(input, query.get("sample_rate"));
        ObjectNode data = Json.object().put("audio_b64", sound.pcm()).put("sample_rate", sound.rate());
        return query.containsKey("language") ? data.put("language", query.get("language")) : data;
    }

    private static ObjectNode blob(Media media) {
        return Json.object().put("data_b64", media.bytes()).put("media_type", media.type());
    }

    private static String text(Media input) {
        try {
            return Text.decode(input.bytes());
        } catch (UnreadableException e) {
            throw new Refusal(400, "the body is not text: " + e.getMessage());
        }
    }

    private static String textOf(ObjectNode result, String field, Role role) {
        if (!result.path(field).isTextual()) {
            throw new Refusal(502, "the " + Json.title(role) + "'s result has no text in " + field);
        }
        return result.path(field).asText();
    }

    private static byte[] bytesOf(ObjectNode result, String field) {
        try {
            return Base64.getDecoder().decode(textOf(result, field, Role.ENCODER));
        } catch (IllegalArgumentException _) {
            throw new Refusal(502, "the Encoder's " + field + " is not base64");
        }
    }
}
