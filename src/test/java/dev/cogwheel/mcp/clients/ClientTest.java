package dev.cogwheel.mcp.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cogwheel.text.UnreadableException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ClientTest {
    private static final Launch PLAIN = new Launch("/opt/my \"cog\"/cogwheel", false, new LinkedHashMap<>());
    private static final Launch FLAGGED = new Launch(PLAIN.program(), true, new LinkedHashMap<>(Map.of("-n", "team")));

    static Stream<Arguments> layouts() {
        Stream<Arguments> json = Stream.of(
                        "",
                        "// nothing yet",
                        "{}",
                        "{ // none\n}\n",
                        "{\"a\":1.50,\"mcpServers\":{\"x\":{}}}",
                        "{\n\t\"😀\": \"\\\"}\" // a, b  \n\t/* , */\n}\n",
                        "{\n    \"mcpServers\": {\n        \"x\": {\"args\": [1,],}, // mine\n    },\n}",
                        "{\n  \"n\": 1\n  , \"t\": true\n}\n",
                        "{\"pad\": \"" + "x".repeat(70_000) + "\",\n \"mcpServers\": { /* } */ }\n}")
                .map(text -> Arguments.of(Client.CLAUDE, text));
        Stream<Arguments> toml = Stream.of(
                        "",
                        "model = 'x'   # mine",
                        "n = nan\nd = 1979-05-27\ns = '''\n[mcp_servers.cogwheel]\n😀'''\n",
                        "[mcp_servers.x]\n  command='y'\n\n# last\n[ other ]\na = 0x10\n",
                        "mcp_servers = { x = { command = 'y' } }\n",
                        "mcp_servers.x.command = 'y'\n[other]\n",
                        "[mcp_servers.cogwheel.env]\nA = 'b'\n")
                .map(text -> Arguments.of(Client.CODEX, text));
        Stream<Arguments> yaml = Stream.of(
                        "",
                        "# nothing yet",
                        "---\nA: 😀😀 # mine",
                        "extensions: # none\nB: 1\n",
                        "extensions: {}\n",
                        "extensions: {x: {cmd: y},}\n",
                        "A: &a 1\nextensions:\n    x:\n        n: *a\n# last\nB: 2\n...\n",
                        "extensions:\n  x:\n    text: |+\n      kept\n\nB: 2\n",
                        "extensions:\n  x:\n    args:\n    - y\n    envs:\n")
                .map(text -> Arguments.of(Client.GOOSE, text));
        return Stream.of(json, toml, yaml).flatMap(layouts -> layouts);
    }

    @ParameterizedTest(name = "{0} {index}")
    @MethodSource("layouts")
    void registeringOnlyAddsAndOnlyOnce(Client client, String unix) {
        for (String text : List.of(unix, unix.replace("\n", "\r\n"))) {
            String registered = client.register(text, PLAIN);
            String flagged = client.register(registered, FLAGGED);
            assertOnlyAdds(text, registered);
            assertOnlyAdds(registered, flagged);
            assertThat(flagged).contains("--read-only", "team", "/opt/my ");
            assertThat(client.register(flagged, FLAGGED)).isEqualTo(flagged);
            assertThat(flagged).doesNotContainPattern(text.contains("\r") ? "(?<!\r)\n" : "\r");
        }
    }

    private static void assertOnlyAdds(String before, String after) {
        int position = 0;
        for (int i = 0; i < before.length(); i++) {
            position = after.indexOf(before.charAt(i), position) + 1;
            assertThat(position).as("character %d is kept in %s", i, after).isPositive();
        }
    }

    static Stream<Arguments> entries() {
        return Stream.of(
                Arguments.of(Client.GEMINI, """
                        {"mcpServers": {"cogwheel": {
                          "command" : "/old", // mine
                          "args": ["mcp", /* why */ "--namespace", "old", "--mine"],
                          "env": {"A": "b"}
                        }}}"""),
                Arguments.of(Client.OPENCODE, """
                        {"mcp": {"cogwheel": {"type": "local", "enabled": false,
                          "command": ["/old", "mcp", "-n=old" /* why */]}}}"""),
                Arguments.of(Client.CODEX, """
                        [mcp_servers."cogwheel"]
                        command   = "/old" # mine
                        args = [
                          'mcp', # why
                          "-n", "old",
                        ]
                        startup_timeout_sec = 1_0
                        """),
                Arguments.of(Client.GOOSE, """
                        extensions:
                          cogwheel:
                            {type: stdio, name: mine, description: '', enabled: false, timeout: 5,
                             cmd: "/old", args: [mcp, -n, "old"]} # mine
                        """));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("entries")
    void anUpdateKeepsWhatTheUserAddedToTheEntry(Client client, String text) {
        assertThat(client.register(text, new Launch("/new", false, FLAGGED.flags())))
                .isEqualTo(text.replace("/old", "/new").replace("old\"", "team\""));
    }

    @Test
    void anItemJoinsAListOfDashes() {
        String text = "extensions:\n  cogwheel:\n    args:\n    - mcp # why\n    cmd: cogwheel\n";
        assertThat(Client.GOOSE.register(text, FLAGGED))
                .contains("    - mcp # why\n    - \"--read-only\"\n    - \"-n\"\n    - \"team\"\n    cmd: ");
    }

    static Stream<Arguments> refusals() {
        return Stream.of(
                Arguments.of(Client.CLAUDE, "{\n\"key\": hunter2}", "JSON at line 2"),
                Arguments.of(Client.CLAUDE, "{\"hunter2\": 1, \"hunter2\": 2}", "repeats a key"),
                Arguments.of(Client.CLAUDE, "{} {}", "JSON"),
                Arguments.of(Client.CLAUDE, "[".repeat(50_000), "nested too deeply"),
                Arguments.of(Client.CLAUDE, "{\"mcpServers\": [\"hunter2\"]}", "mcpServers must hold"),
                Arguments.of(Client.CLAUDE, "{\"mcpServers\": {\"cogwheel\": {\"url\": \"hunter2\"}}}", "remote"),
                Arguments.of(Client.CODEX, "[mcp_servers.cogwheel]\nargs = ['hunter2', 'mcp']", "another program"),
                Arguments.of(Client.CODEX, "\nkey = hunter2", "TOML at line 2"),
                Arguments.of(Client.CODEX, "a = " + "[".repeat(50_000), "nested too deeply"),
                Arguments.of(Client.GOOSE, "a: 1\nkey: *hunter2", "YAML"),
                Arguments.of(Client.GOOSE, "a: 1\n---\nb: 2", "several"),
                Arguments.of(Client.GOOSE, "extensions: &all\n  x: 1\ncopy: *all\n", "something else"));
    }

    @ParameterizedTest(name = "{0} {2}")
    @MethodSource("refusals")
    void refusesWithoutQuotingTheFile(Client client, String text, String cause) {
        assertThatThrownBy(() -> client.register(text, PLAIN))
                .isInstanceOf(UnreadableException.class)
                .hasMessageContaining(cause)
                .hasMessageNotContaining("hunter2");
    }
}
