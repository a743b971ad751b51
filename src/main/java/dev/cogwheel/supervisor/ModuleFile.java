package dev.cogwheel.supervisor;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.api.Durations;
import dev.cogwheel.api.Names;
import dev.cogwheel.text.Documents;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the one ModalityModule of a manifest. */
public final class ModuleFile {
    private static final String API_VERSION = Names.GROUP + "/" + Names.VERSION;
    private static final Pattern NAME = Pattern.compile("[a-z0-9]([-a-z0-9]{0,61}[a-z0-9])?");
    private static final Pattern OP = Pattern.compile("[A-Za-z0-9_.-]{1,63}");
    private static final List<String> WORKER_FIELDS = List.of("name", "role", "op", "command");
    private static final int MAX_WORKERS = 16;

    private ModuleFile() {}

    /** Each complaint names the file and the field at fault. */
    public static ModuleSpec read(Path file) {
        try (InputStream input = Files.newInputStream(file)) {
            byte[] content = input.readNBytes(Documents.MAX_CHARACTERS + 1);
            if (content.length > Documents.MAX_CHARACTERS) {
                throw new UnreadableException("it is longer than the limit of 16 MiB");
            }
            return parse(Text.decode(content));
        } catch (IOException e) {
            throw new UnreadableException(
                    file + (e instanceof NoSuchFileException ? ": no such file" : ": it cannot be read"));
        } catch (UnreadableException e) {
            throw new UnreadableException(file + ": " + e.getMessage());
        }
    }

    public static ModuleSpec parse(String text) {
        List<JsonNode> modules = Documents.read(text, Documents.Dialect.KUBECTL).stream()
                .filter(document -> document.path("kind").asText().equals("ModalityModule"))
                .toList();
        require(modules.size() == 1, "it must hold one ModalityModule, and holds " + modules.size());
        require(
                modules.getFirst().path("apiVersion").asText().equals(API_VERSION),
                "apiVersion must be " + API_VERSION);
        JsonNode spec = modules.getFirst().path("spec");
        ModuleSpec.Modality modality = choice(spec.path("modality"), "spec.modality", ModuleSpec.Modality.values());
        List<ModuleSpec.WorkerSpec> workers = workers(spec.path("workers"));
        require(
                modality == ModuleSpec.Modality.TEXT || !workers.isEmpty(),
                "spec.workers must name a worker, unless the modality is Text");
        JsonNode restarts = spec.path("maxRestarts");
        require(
                absent(restarts)
                        || (restarts.isIntegralNumber() && restarts.canConvertToInt() && restarts.asInt() >= 0),
                "spec.maxRestarts must be a whole number, 0 or more");
        return new ModuleSpec(
                modality,
                workers,
                absent(restarts) ? 5 : restarts.asInt(),
                duration(spec, "healthInterval", "10s"),
                duration(spec, "requestTimeout", "60s"),
                duration(spec, "startupTimeout", "2m"));
    }

    private static List<ModuleSpec.WorkerSpec> workers(JsonNode list) {
        require(
                absent(list) || (list.isArray() && list.size() <= MAX_WORKERS),
                "spec.workers must be a list of at most " + MAX_WORKERS);
        List<ModuleSpec.WorkerSpec> workers = new ArrayList<>();
        Set<String> names = new HashSet<>();
        Set<ModuleSpec.Role> roles = EnumSet.noneOf(ModuleSpec.Role.class);
        for (JsonNode item : list) {
            String field = "spec.workers[" + workers.size() + "]";
            ModuleSpec.WorkerSpec worker = worker(item, field);
            ModuleSpec.Duty duty = worker.duty();
            require(names.add(worker.name()), field + ".name is that of an earlier worker");
            require(duty == null || roles.add(duty.role()), field + ".role is that of an earlier worker");
            workers.add(worker);
        }
        return List.copyOf(workers);
    }

    private static ModuleSpec.WorkerSpec worker(JsonNode item, String field) {
        require(item.isObject(), field + " must be an object");
        item.fieldNames()
                .forEachRemaining(key -> require(
                        WORKER_FIELDS.contains(key),
                        field + "." + Text.cut(key, 63) + " is unknown; a worker has "
                                + String.join(", ", WORKER_FIELDS)));
        require(
                matches(item.path("name"), NAME),
                field + ".name must be up to 63 lower-case letters, digits and inner hyphens");
        JsonNode words = item.path("command");
        List<String> command = new ArrayList<>();
        require(
                words.isArray() && !words.path(0).asText().isEmpty(),
                field + ".command must be a list: a program and its arguments");
        for (JsonNode word : words) {
            require(word.isTextual(), field + ".command[" + command.size() + "] must be text; put it in quotes");
            command.add(word.asText());
        }
        return new ModuleSpec.WorkerSpec(item.path("name").asText(), duty(item, field), List.copyOf(command));
    }

    private static ModuleSpec.@Nullable Duty duty(JsonNode item, String field) {
        if (absent(item.path("role")) && absent(item.path("op"))) {
            return null;
        }
        ModuleSpec.Role role = choice(item.path("role"), field + ".role", ModuleSpec.Role.values());
        require(
                matches(item.path("op"), OP),
                field + ".op must be up to 63 letters, digits, dots, hyphens and underscores");
        return new ModuleSpec.Duty(role, item.path("op").asText());
    }

    private static <E extends Enum<E>> E choice(JsonNode value, String field, E[] choices) {
        return Stream.of(choices)
                .filter(choice -> Json.title(choice).equals(value.asText()))
                .findFirst()
                .orElseThrow(() -> new UnreadableException(field + " must be one of "
                        + Stream.of(choices).map(Json::title).collect(joining(", "))));
    }

    private static Duration duration(JsonNode spec, String field, String otherwise) {
        return Durations.parse(
                        absent(spec.path(field)) ? otherwise : spec.path(field).asText())
                .orElseThrow(() -> new UnreadableException("spec." + field + " " + Durations.CURE));
    }

    private static boolean matches(JsonNode value, Pattern pattern) {
        return value.isTextual() && pattern.matcher(value.asText()).matches();
    }

    private static boolean absent(JsonNode value) {
        return value.isMissingNode() || value.isNull();
    }

    private static void require(boolean holds, String complaint) {
        if (!holds) {
            throw new UnreadableException(complaint);
        }
    }
}
