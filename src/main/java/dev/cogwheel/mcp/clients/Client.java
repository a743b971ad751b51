package dev.cogwheel.mcp.clients;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.cogwheel.text.UnreadableException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** An AI tool: where it keeps its MCP servers, and in what shape. */
enum Client {
    CLAUDE("Claude Code", "mcpServers"),
    CODEX("Codex", "mcp_servers"),
    GEMINI("Gemini CLI", "mcpServers"),
    OPENCODE("opencode", "mcp"),
    CURSOR("Cursor", "mcpServers"),
    VS_CODE("VS Code", "servers"),
    GOOSE("Goose", "extensions");

    /** A tool's settings, which are shared if they belong to the project and so get committed. */
    record Settings(Path file, boolean shared) {}

    final String title;
    private final String section;

    Client(String title, String section) {
        this.title = title;
        this.section = section;
    }

    /** The settings, if the tool has left its file or its folder. */
    Optional<Settings> find(Places places) {
        Path home = places.home();
        return switch (this) {
            case CLAUDE -> {
                Optional<Path> moved = places.folder("CLAUDE_CONFIG_DIR");
                Path file = moved.orElse(home).resolve(".claude.json");
                yield Optional.of(new Settings(file, false))
                        .filter(_ -> Files.exists(file) || Files.isDirectory(moved.orElse(home.resolve(".claude"))));
            }
            case CODEX -> in(places.folder("CODEX_HOME").orElse(home.resolve(".codex")), "config.toml", false);
            case GEMINI -> in(home.resolve(".gemini"), "settings.json", false);
            case OPENCODE -> {
                Path folder = places.config().resolve("opencode");
                yield in(
                        folder,
                        Files.exists(folder.resolve("opencode.jsonc")) ? "opencode.jsonc" : "opencode.json",
                        false);
            }
            case CURSOR -> inProject(places, ".cursor").or(() -> in(home.resolve(".cursor"), "mcp.json", false));
            case VS_CODE -> inProject(places, ".vscode");
            case GOOSE -> in(places.config().resolve("goose"), "config.yaml", false);
        };
    }

    /** At home, these folders are the editor's own and no project's. */
    private static Optional<Settings> inProject(Places places, String folder) {
        return in(places.project().resolve(folder), "mcp.json", true)
                .filter(_ -> !places.project().equals(places.home()));
    }

    private static Optional<Settings> in(Path folder, String name, boolean shared) {
        return Optional.of(new Settings(folder.resolve(name), shared)).filter(_ -> Files.isDirectory(folder));
    }

    /** The text of the settings with the server in it. */
    String register(String text, Launch launch) {
        Syntax syntax = switch (this) {
            case CODEX -> new TomlSyntax();
            case GOOSE -> new YamlSyntax();
            default -> new JsonSyntax();
        };
        ObjectNode settings = object(syntax.read(text).deepCopy(), "its top level");
        ObjectNode servers = object(settings.path(section), section);
        ObjectNode entry = object(servers.path(Launch.NAME), section + "." + Launch.NAME);
        settings.set(section, servers.set(Launch.NAME, entry));
        fill(entry, launch);
        return syntax.rewrite(text, settings);
    }

    private static ObjectNode object(JsonNode found, String name) {
        if (found.isMissingNode() || found.isNull()) {
            return JsonNodeFactory.instance.objectNode();
        }
        if (found instanceof ObjectNode object) {
            return object;
        }
        throw new UnreadableException(name + " must hold keys and values; mend it and run init again");
    }

    private void fill(ObjectNode entry, Launch launch) {
        if (Stream.of("url", "httpUrl", "uri").anyMatch(entry::has)) {
            throw new UnreadableException("its cogwheel server is a remote one; rename that to have both");
        }
        switch (this) {
            case CLAUDE, VS_CODE -> entry.put("type", "stdio");
            case OPENCODE -> entry.put("type", "local");
            case GOOSE -> {
                entry.put("type", "stdio");
                entry.putIfAbsent("name", TextNode.valueOf(Launch.NAME));
                entry.putIfAbsent("description", TextNode.valueOf("Cogwheel's manual, resources and experiments"));
                entry.putIfAbsent("enabled", BooleanNode.TRUE);
            }
            default -> {}
        }
        if (this == OPENCODE) {
            List<String> registered = words(entry, "command").skip(1).toList();
            launch.arguments(registered).forEach(entry.putArray("command").add(launch.program())::add);
            return;
        }
        String key = this == GOOSE ? "cmd" : "command";
        // A committed file that names the program without a path suits the whole team, so it stays.
        boolean isEditor = this == CURSOR || this == VS_CODE;
        if (!isEditor || !entry.path(key).asText().equals(Launch.NAME)) {
            entry.put(key, launch.program());
        }
        List<String> arguments = launch.arguments(words(entry, "args").toList());
        arguments.forEach(entry.putArray("args")::add);
    }

    private Stream<String> words(ObjectNode entry, String key) {
        JsonNode list = entry.path(key);
        if (entry.hasNonNull(key) && !(list.isArray() && list.valueStream().allMatch(JsonNode::isTextual))) {
            throw new UnreadableException("%s.%s.%s must be a list of strings; mend it and run init again"
                    .formatted(section, Launch.NAME, key));
        }
        return list.valueStream().map(JsonNode::asText);
    }
}
