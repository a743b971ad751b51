package dev.cogwheel.server;

import static dev.cogwheel.server.BusCaller.json;
import static dev.cogwheel.testing.Waiting.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cogwheel.testing.LoopbackModule;
import dev.cogwheel.testing.Operator;
import dev.cogwheel.testing.Scene;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocketHandshakeException;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The built operator, with real tokens and real RBAC. */
class BusIT {
    private static final String TEXT = "perceive?modality=text";
    private static final byte[] HELLO = "hello".getBytes(UTF_8);

    @RegisterExtension
    final Scene scene = new Scene();

    private Operator leader;
    private Operator standby;

    private BusCaller throughStandby() throws IOException {
        Map<String, String> lease = Map.of("COGWHEEL_LEADER_ELECT", "true", "COGWHEEL_LEASE_NAME", scene.namespace);
        leader = scene.startOperator(lease);
        eventually(() -> assertThat(leader.metric("cogwheel_leader")).isEqualTo(1));
        standby = scene.startOperator(lease);
        return BusCaller.create(scene, "agent", "get, create", standby);
    }

    private BusCaller caller(String name, String verbs) {
        return BusCaller.create(scene, name, verbs, scene.stage.operator());
    }

    private static void refused(HttpResponse<byte[]> response, int status, String message) {
        assertThat(response.statusCode() + " " + json(response).path("error").asText())
                .startsWith(status + " ")
                .contains(message);
    }

    private static void refused(BusCaller caller, String channel, int status) {
        assertThatThrownBy(() -> caller.connect(channel))
                .cause()
                .isInstanceOfSatisfying(
                        WebSocketHandshakeException.class,
                        refusal ->
                                assertThat(refusal.getResponse().statusCode()).isEqualTo(status));
    }

    @Test
    void voiceAndTextFlowThroughAStandby() throws IOException {
        BusCaller agent = throughStandby();
        BusCaller.Channel kitchen = agent.connect("kitchen?input=voice&output=voice,text");
        BusCaller.Channel chat = agent.through(leader).connect("chat?input=text&output=text");
        for (BusCaller.Channel channel : List.of(kitchen, chat)) {
            assertThat(channel.say("{'id': 7, 'type': 'bind', 'session': 's'}"))
                    .hasToString("{\"id\":7,\"type\":\"bound\",\"session\":\"s\"}");
        }
        try (LoopbackModule _ = LoopbackModule.start(scene, "voice", "")) {
            HttpResponse<byte[]> speech = agent.act("{'modality': 'voice', 'content': 'good day', 'session': 's'}");
            assertThat(speech.headers().map())
                    .containsEntry("content-type", List.of("audio/wav"))
                    .containsEntry("cogwheel-delivered", List.of("1"));
            String sound = kitchen.next().path("data").asText();
            assertThat(Base64.getDecoder().decode(sound)).isEqualTo(speech.body());
            assertThat(kitchen.say("{'type': 'perceive', 'modality': 'voice', 'data': '" + sound + "'}")
                            .at("/event/content")
                            .asText())
                    .isEqualTo("good day");
            assertThat(json(agent.post("perceive?modality=voice&channel=mic", speech.body()))
                            .path("content")
                            .asText())
                    .isEqualTo("good day");
            assertThat(agent.post("perceive?modality=voice", new byte[3200]).statusCode())
                    .isEqualTo(204);
            refused(agent.post("perceive?modality=voice&sample_rate=1", new byte[2]), 400, "module voice");
            eventually(() -> assertThat(
                            json(agent.get("hud")).at("/modules/voice/status").asText())
                    .isEqualTo("healthy"));
        }
        assertThat(chat.say("{'type': 'act', 'modality': 'text', 'content': 'bye', 'session': 's'}")
                        .path("content")
                        .asText())
                .as("the first output that it can carry")
                .isEqualTo("bye");
        assertThat(chat.next().path("delivered").asInt()).isEqualTo(2);
        assertThat(kitchen.next().path("content").asText()).isEqualTo("bye");
        assertThat(json(agent.get("events")).findValuesAsText("type").stream().distinct())
                .hasSize(6);
        assertThat(json(agent.get("salience")).findValuesAsText("key")).contains("modality:modality.input:kitchen");
        assertThat(json(agent.get("sessions")).toString())
                .contains("\"channels\":[\"kitchen\",\"chat\"],\"modules\":[\"voice\"]");

        kitchen.socket.abort();
        eventually(() ->
                assertThat(json(agent.get("channels")).findValuesAsText("id")).containsExactly("chat"));
        assertThat(leader.log() + standby.log()).doesNotContain(agent.token(), "good day", "ERROR");
    }

    @Test
    void aStandbyKeepsTheLimitsForwardsOnceAndTakesOver() throws IOException {
        BusCaller agent = throughStandby();
        refused(BusCaller.send(agent.request("hud").header("Cogwheel-Forwarded", "true")), 503, "no replica leads");
        refused(agent.get("/v1/namespaces/default/bus/hud"), 403, "in default");
        refused(agent.post(TEXT, new byte[13 << 20]), 413, "12 MiB");
        byte[] large = "x".repeat(3 << 20).getBytes(UTF_8);
        assertThat(json(BusCaller.send(agent.request(TEXT)
                                .version(HttpClient.Version.HTTP_1_1)
                                .expectContinue(true)
                                .POST(HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(large)))))
                        .path("content")
                        .asText()
                        .length())
                .isEqualTo(large.length);

        BusCaller.Channel slow = agent.connect("slow?output=text");
        refused(agent, "slow?output=text", 409);
        slow.reading = false;
        slow.say("{'type': 'bind', 'session': 's'}");
        String intent = "{'modality': 'text', 'session': 's', 'content': '" + "x".repeat(3 << 20) + "'}";
        eventually(() -> assertThat(agent.act(intent).headers().firstValue("cogwheel-delivered"))
                .contains("0"));
        refused(agent.act(intent), 404, "no channel is bound");

        BusCaller.Channel chat = agent.connect("chat?input=text");
        assertThat(leader.log() + standby.log()).doesNotContain("ERROR");
        leader.close();
        assertThat(chat.awaitClose()).isEqualTo(1012);
        eventually(() -> assertThat(agent.post(TEXT, HELLO).statusCode()).isEqualTo(200));
        assertThat(json(agent.get("events")).path("last_seq").asInt()).isOne();
    }

    @Test
    void eachVerbOpensItsOwnRoutesUntilItIsRevoked() {
        BusCaller reader = caller("reader", "get");
        BusCaller sender = caller("sender", "create");
        BusCaller stranger = new BusCaller(scene, "no-token", scene.stage.operator());
        for (String view : List.of("hud", "events", "salience", "channels", "sessions")) {
            refused(stranger.get(view), 401, "token");
            refused(sender.get(view), 403, "get modalitymodules/bus");
            assertThat(reader.get(view).statusCode()).isEqualTo(200);
        }
        refused(reader.post(TEXT, HELLO), 403, "create modalitymodules/bus");
        refused(reader.act("{}"), 403, "create modalitymodules/bus");
        assertThat(json(sender.post(TEXT, HELLO)).path("content").asText()).isEqualTo("hello");
        refused(stranger, "c?output=text", 401);
        refused(sender, "c?output=text", 403);
        refused(reader, "c?input=text", 403);

        BusCaller.Channel listener = reader.connect("c?output=text");
        listener.say("{'type': 'bind', 'session': 's'}");
        assertThat(listener.say("{'type': 'act', 'modality': 'text', 'content': 'x', 'session': 's'}")
                        .path("status")
                        .asInt())
                .isEqualTo(403);
        scene.kubectl("", "delete", "rolebinding", "reader").succeeded();
        assertThat(listener.awaitClose()).isEqualTo(1008);
        refused(sender.act("{'modality': 'text', 'content': 'x', 'session': 's'}"), 404, "no channel is bound");
    }

    @Test
    void badRequestsAreRefusedByName() {
        BusCaller agent = caller("agent", "get, create");
        refused(agent.get("nothing"), 404, "no such route");
        refused(agent.get("act"), 405, "POST");
        refused(agent.get("events?type=input"), 400, "modality.input");
        refused(agent.get("events?after=1&after=2"), 400, "after once");
        refused(agent.get("channels/c?input=text"), 400, "WebSocket");
        refused(agent.post("perceive", HELLO), 400, "modality must be");
        refused(agent.post(TEXT, new byte[0]), 400, "empty");
        refused(agent.post("perceive?modality=vision", HELLO), 404, "no ModalityModule serves vision");
        refused(agent.post("act", HELLO), 400, "JSON");
        refused(agent.act("[".repeat(100_000)), 400, "JSON");
        refused(agent, "c", 400);

        BusCaller.Channel binary = agent.connect("binary?input=text");
        binary.socket.sendBinary(ByteBuffer.wrap(HELLO), true).join();
        assertThat(binary.awaitClose()).isEqualTo(1003);
        BusCaller.Channel wordy = agent.connect("wordy?input=text");
        String half = "x".repeat(BusSocket.MAX_MESSAGE / 2);
        assertThat(wordy.say("{'type': 'perceive', 'modality': 'text', 'content': '" + half + "'}")
                        .path("type")
                        .asText())
                .isEqualTo("perceived");
        wordy.socket.sendText(half + half + "x", true).join();
        assertThat(wordy.awaitClose()).isEqualTo(1009);
    }
}
