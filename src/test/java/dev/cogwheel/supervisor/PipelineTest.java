package dev.cogwheel.supervisor;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

class PipelineTest {
    private static Rig rig(String modality, String gate, String decoder, String encoder) {
        return new Rig(ModuleFile.parse("""
                apiVersion: cogwheel.dev/v1alpha1
                kind: ModalityModule
                spec:
                  modality: %s
                  workers:
                    - {name: a, role: Gate, op: %s, command: [python3, e2e/worker/worker.py]}
                    - {name: b, role: Decoder, op: %s, command: [python3, e2e/worker/worker.py]}
                    - {name: c, role: Encoder, op: %s, command: [python3, e2e/worker/worker.py]}
                """.formatted(modality, gate, decoder, encoder)));
    }

    @Test
    void hearsWhatItSaidAndDeclinesSilence() {
        try (Rig rig = rig("Voice", "detect", "transcribe", "synthesize")) {
            Client client = rig.ready();
            var said = client.send(
                            client.posting("/v1/act", "{\"content\": \"hello\"}"),
                            HttpResponse.BodyHandlers.ofByteArray())
                    .join();
            assertThat(said.headers().firstValue("Content-Type")).contains("audio/wav");
            assertThat(client.post("/v1/perceive?channel=a%20mic", "audio/wav", said.body())
                            .text())
                    .contains(
                            "\"modality\":\"voice\",\"channel\":\"a mic\",\"content\":\"hello\",\"confidence\":0.9",
                            "24000");
            assertThat(client.post("/v1/perceive", "audio/pcm", new byte[320]).status())
                    .isEqualTo(204);
        }
    }

    @Test
    void seesAndDraws() {
        try (Rig rig = rig("Vision", "allow", "describe", "draw")) {
            Client client = rig.ready();
            assertThat(client.post("/v1/perceive", "image/png", new byte[3]).text())
                    .contains("3 bytes of image/png");
            assertThat(client.post("/v1/perceive", "text/plain", new byte[3]).status())
                    .isEqualTo(204);
            assertThat(client.post("/v1/act", "{\"content\": \"cat\", \"params\": {\"format\": \"image/gif\"}}"))
                    .isEqualTo(new Client.Reply(200, "image/gif", "cat"));
            assertThat(client.post("/v1/act", "{\"content\": \"cat\", \"params\": {\"format\": \"a\\nb\"}}")
                            .status())
                    .isEqualTo(502);
            assertThat(client.post("/v1/act", "{}").status()).isEqualTo(400);
        }
    }

    @Test
    void aGateThatFailsOrDoesNotDecideAdmitsNothing() {
        for (String gate : List.of("unknown", "echo")) {
            try (Rig rig = rig("Spatial", gate, "describe", "draw")) {
                assertThat(rig.ready()
                                .post("/v1/perceive", "model/obj", new byte[3])
                                .status())
                        .isEqualTo(502);
            }
        }
    }

    @Test
    void textNeedsNoWorker() {
        try (Rig rig = new Rig(new ModuleSpec(ModuleSpec.Modality.TEXT, List.of(), 0, Rig.LONG, Rig.LONG, Rig.LONG))) {
            assertThat(rig.ready()
                            .post("/v1/perceive", "héllo")
                            .json()
                            .path("content")
                            .asText())
                    .isEqualTo("héllo");
            assertThat(rig.client.post("/v1/act", "{\"content\": \"héllo\"}").text())
                    .isEqualTo("héllo");
        }
    }

    private static HttpResponse<String> perceive(Client client, String body) {
        return client.send(client.posting("/v1/perceive", body), HttpResponse.BodyHandlers.ofString())
                .join();
    }

    @Test
    void reportsTheGatesVerdictInAHeader() {
        try (Rig rig = rig("Vision", "parrot", "parrot", "draw")) {
            var declined = perceive(rig.ready(), """
                    {"allowed": false, "confidence": 0.25, "reason": "flou\\r\\n\\u007fé", "speech_ratio": 0, "x": 1}""");
            assertThat(declined.statusCode()).isEqualTo(204);
            assertThat(declined.headers().firstValue("Cogwheel-Gate")).contains("""
                    {"allowed":false,"confidence":0.25,"reason":"flou \\u00E9","speech_ratio":0.0}""");

            var admitted = perceive(rig.client, "{\"allowed\": true, \"content\": \"a\", \"confidence\": NaN}");
            assertThat(admitted.headers().firstValue("Cogwheel-Gate")).contains("{\"allowed\":true}");
            assertThat(admitted.body()).contains("\"content\":\"a\"").doesNotContain("confidence");

            var wordy = perceive(rig.client, "{\"allowed\": false, \"reason\": \"" + "😀".repeat(9000) + "\"}");
            assertThat(wordy.headers().firstValue("Cogwheel-Gate").orElseThrow())
                    .matches("[ -~]{1000,1400}");
        }
    }

    @Test
    void textIsReadLikeAFileAndHasNoVerdict() {
        try (Rig rig = new Rig(new ModuleSpec(ModuleSpec.Modality.TEXT, List.of(), 0, Rig.LONG, Rig.LONG, Rig.LONG))) {
            assertThat(rig.ready()
                            .post("/v1/perceive", "text/plain", "é\r\nb".getBytes(StandardCharsets.UTF_16))
                            .json()
                            .path("content")
                            .asText())
                    .isEqualTo("é\nb");
            assertThat(rig.client
                            .post("/v1/perceive", "text/plain", new byte[] {-1})
                            .status())
                    .isEqualTo(400);
            assertThat(perceive(rig.client, "a").headers().firstValue("Cogwheel-Gate"))
                    .isEmpty();
        }
    }
}
