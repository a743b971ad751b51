package dev.cogwheel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.net.Call;
import dev.cogwheel.net.Http;
import dev.cogwheel.net.Reply;
import dev.cogwheel.testing.Local;
import dev.cogwheel.testing.Run;
import dev.cogwheel.text.Text;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MockMcpIT {
    private static final String SUM = """
            {"jsonrpc": "2.0", "id": 1, "method": "tools/call",
             "params": {"name": "add_numbers", "arguments": {"a": 40, "b": 2}}}""";

    @Test
    void servesItsToolsOverTlsAndShowsRequestsWithoutTheirCredentials(@TempDir Path directory) throws IOException {
        Path authority = directory.resolve("ca.crt");
        Path log = directory.resolve("log");
        ProcessBuilder command = new ProcessBuilder(
                "target/cogwheel/bin/cogwheel",
                "mock-mcp",
                "--addr=:0",
                "--self-signed=" + authority,
                "--server-id=A",
                "--log-headers",
                "--record-requests");
        command.environment().put("JAVA_HOME", System.getProperty("java.home"));
        Process server = command.redirectError(log.toFile()).start();
        try (var out = server.inputReader()) {
            String line = out.readLine();
            assertThat(line).as(Files.readString(log)).startsWith("https://127.0.0.1:");
            URI url = URI.create(line);
            Http http = Local.network().trusting(Files.readString(authority));

            assertThat(http.send(Call.get(url.resolve("/healthz"))).status()).isEqualTo(200);
            Reply sum = http.send(Call.json("POST", url, SUM)
                    .with("authorization", "Bearer s3cret")
                    .with("x-api-key", "s3cret"));
            assertThat(Text.decode(sum.body())).contains("\"text\":\"42\"");
            assertThat(sum.header("Mockmcp-Server-Id")).contains("A");
            assertThat(http.send(Call.json("POST", url, "{")).status()).isEqualTo(400);
            assertThat(http.send(Call.json("POST", url, " ".repeat((1 << 20) + 1)))
                            .status())
                    .isEqualTo(413);

            assertThat(Text.decode(http.send(Call.get(url.resolve("/requests"))).body()))
                    .contains("/healthz", "add_numbers")
                    .doesNotContain("s3cret");
            assertThat(Files.readString(log))
                    .contains("==> POST /mcp", "x-api-key: [masked]")
                    .doesNotContain("s3cret");
        } finally {
            server.destroy();
        }
    }

    @Test
    void refusesACertificateWithoutItsKey() {
        assertThat(Run.cogwheel(Map.of(), "", "mock-mcp", "--addr=:0", "--cert=tls.crt"))
                .isEqualTo(new Run(1, "", "cogwheel: give --cert and --key together\n"));
    }
}
