package dev.cogwheel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.cogwheel.testing.Operator;
import dev.cogwheel.testing.Run;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InitIT {
    private static final String LAUNCHER =
            Path.of(Operator.LAUNCHER).toAbsolutePath().toString();

    @TempDir
    Path root;

    private final Map<String, String> environment = new HashMap<>();

    @BeforeEach
    void stayInTheTemporaryFolder() throws IOException {
        root = root.toRealPath();
        folders("home", "project");
        environment.put("HOME", root + "/home");
        environment.put("PATH", root + "/bin:/usr/bin:/bin");
        Stream.of("XDG_CONFIG_HOME", "CODEX_HOME", "CLAUDE_CONFIG_DIR").forEach(name -> environment.put(name, ""));
    }

    private void folders(String... names) throws IOException {
        for (String name : names) {
            Files.createDirectories(root.resolve(name));
        }
    }

    private Run init(String... flags) {
        List<String> command =
                new ArrayList<>(List.of("sh", "-c", "cd \"$0\" && exec \"$@\"", root + "/project", LAUNCHER, "init"));
        command.addAll(List.of(flags));
        return Run.of(command, environment, "");
    }

    private Map<Path, FileTime> files() throws IOException {
        Map<Path, FileTime> times = new HashMap<>();
        try (Stream<Path> files = Files.walk(root)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                times.put(file, Files.getLastModifiedTime(file));
            }
        }
        return times;
    }

    private JsonNode json(String file, String pointer) throws IOException {
        return new JsonMapper().readTree(root.resolve(file).toFile()).at(pointer);
    }

    @Test
    void registersWithAllSevenOnce() throws IOException {
        folders(
                "home/.claude",
                "codex",
                "home/.gemini",
                "xdg/opencode",
                "xdg/goose",
                "project/.cursor",
                "project/.vscode",
                "bin");
        Files.createSymbolicLink(root.resolve("bin/cogwheel"), Path.of(LAUNCHER));
        environment.putAll(Map.of("CODEX_HOME", root + "/codex", "XDG_CONFIG_HOME", root + "/xdg"));
        Files.writeString(root.resolve("xdg/opencode/opencode.jsonc"), "{}");
        Map<Path, FileTime> before = files();
        assertThat(init("--dry-run").succeeded().lines()).hasSize(8).allMatch(line -> line.contains("would"));
        assertThat(files()).isEqualTo(before);

        init("--read-only", "--kubeconfig", "kube", "--context", "c", "-n", "team")
                .succeeded();

        String flags = "\"mcp\",\"--read-only\",\"--kubeconfig\",\"%s/kube\",\"--context\",\"c\",\"-n\",\"team\"]";
        String own = flags.formatted(root + "/project");
        String shared = "\"command\":\"cogwheel\",\"args\":[" + flags.formatted("${workspaceFolder}") + "}";
        String personal = "\"command\":\"" + LAUNCHER + "\",\"args\":[" + own + "}";
        assertThat(json("home/.claude.json", "/mcpServers/cogwheel").toString())
                .isEqualTo("{\"type\":\"stdio\"," + personal);
        assertThat(json("home/.gemini/settings.json", "/mcpServers/cogwheel").toString())
                .isEqualTo("{" + personal);
        assertThat(json("project/.cursor/mcp.json", "/mcpServers/cogwheel").toString())
                .isEqualTo("{" + shared);
        assertThat(json("project/.vscode/mcp.json", "/servers/cogwheel").toString())
                .isEqualTo("{\"type\":\"stdio\"," + shared);
        assertThat(json("xdg/opencode/opencode.jsonc", "/mcp/cogwheel/command").toString())
                .isEqualTo("[\"" + LAUNCHER + "\"," + own);
        assertThat(root.resolve("codex/config.toml")).content().contains("[mcp_servers.cogwheel]", LAUNCHER);
        assertThat(root.resolve("xdg/goose/config.yaml"))
                .content()
                .contains("extensions:\n  cogwheel:", "cmd: \"" + LAUNCHER);
        Map<Path, FileTime> after = files();
        assertThat(init().succeeded().lines()).hasSize(8).allMatch(line -> line.contains("unchanged"));
        assertThat(files()).isEqualTo(after);
    }

    @Test
    void withNoToolItWritesOnlyTheInstructions() throws IOException {
        assertThat(init().succeeded()).contains("Found no AI tool");
        assertThat(files()).containsOnlyKeys(root.resolve("project/AGENTS.md"));
    }

    @Test
    void keepsLinksRightsAndEncodingAndPassesOverABadFile() throws IOException {
        folders("home/.gemini");
        Path broken = Files.writeString(root.resolve("home/.claude.json"), "{\"key\": hunter2");
        Path real = Files.writeString(root.resolve("real"), "\uFEFF{ // é\r\n}\r\n", StandardCharsets.UTF_16LE);
        Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rw-r-----"));
        Path link = Files.createSymbolicLink(root.resolve("home/.gemini/settings.json"), real);

        Run run = init();

        assertThat(run.exit()).isOne();
        assertThat(run.out() + run.err())
                .contains(broken + ": it is not valid JSON")
                .doesNotContain("hunter2");
        assertThat(broken).hasContent("{\"key\": hunter2");
        assertThat(link).isSymbolicLink();
        assertThat(Files.readString(real, StandardCharsets.UTF_16LE))
                .startsWith("\uFEFF{ // é\r\n  \"mcpServers\": {\r\n");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(real)))
                .isEqualTo("rw-r-----");
        assertThat(files()).containsOnlyKeys(broken, real, link, root.resolve("project/AGENTS.md"));
    }
}
