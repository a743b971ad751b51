package dev.cogwheel.modalities.bus;

import static dev.cogwheel.modalities.bus.Bench.json;
import static dev.cogwheel.modalities.bus.Bench.reply;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.ModalityModule;
import dev.cogwheel.api.ModalityModuleStatus.State;
import dev.cogwheel.modalities.ModalityKind;
import dev.cogwheel.reconcile.Clusters;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.supervisor.Client;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BusTest {
    private static final String VOICE = "{'modality': 'voice', 'channel': 'mic'}";

    private final Bench bench = new Bench();

    private static void refused(int status, String message, Runnable request) {
        assertThatThrownBy(request::run)
                .hasMessageContaining(message)
                .isInstanceOfSatisfying(
                        BusRefusal.class,
                        refusal -> assertThat(refusal.status()).isEqualTo(status));
    }

    @Test
    void textNeedsNoModule() {
        assertThat(bench.perceive("{'modality': 'Text', 'channel': 'chat'}", "\uFEFFhé\r\n"))
                .contains(json("""
                        {'content': 'hé\\n', 'confidence': 1.0, 'modality': 'text', 'channel': 'chat',
                         'timestamp': '2030-01-01T00:00:00Z'}""").put("confidence", 1.0));
        assertThat(bench.act("{'modality': 'text', 'content': 'hé'}").bytes())
                .asString(UTF_8)
                .isEqualTo("hé");
        assertThat(bench.events("{}").findValuesAsText("type")).containsExactly("modality.input", "modality.output");
        assertThat(bench.asked).isEmpty();
    }

    @Test
    void aModalityHasOneModuleOrTheCallerNamesOne() {
        refused(404, "no ModalityModule serves voice in team", () -> bench.perceive(VOICE, "x"));
        bench.voice("b", State.HEALTHY);
        bench.perceive("{'modality': 'voice', 'language': 'de'}", "x");
        bench.voice("a", State.HEALTHY);
        refused(409, "one of a, b", () -> bench.perceive(VOICE, "x"));
        bench.perceive("{'modality': 'voice', 'module': 'a'}", "x");
        refused(404, "named a serves text", () -> bench.perceive("{'modality': 'text', 'module': 'a'}", "x"));
        assertThat(bench.asked).containsExactly("b{language=de}", "a{}");
    }

    @Test
    void theGatesVerdictIsRecordedEitherWay() {
        bench.voice("voice", State.HEALTHY);
        bench.answer = () -> reply(204, "");
        assertThat(bench.perceive(VOICE, "x")).isEmpty();
        bench.answer = () ->
                reply(200, "{\"content\": \"hi\"}", "Cogwheel-Gate", "{\"allowed\": true, \"speech_ratio\": 0.5}");
        assertThat(bench.perceive(VOICE, "x")).isPresent();
        JsonNode events = bench.events("{}");
        assertThat(events.findValuesAsText("type"))
                .containsExactly("modality.gate", "modality.gate", "modality.transform", "modality.input");
        assertThat(events.findValuesAsText("decision")).containsExactly("rejected", "allowed");
        assertThat(events.at("/1/data/speech_ratio").asDouble()).isEqualTo(0.5);
        assertThat(bench.events("{'after': '1', 'type': 'modality.gate'}").findValuesAsText("seq"))
                .containsExactly("2");
        assertThat(bench.events("{'channel': 'other'}")).isEmpty();
    }

    @Test
    void aModulesFailureIsTheCallersErrorAndAnEvent() {
        bench.voice("voice", State.HEALTHY);
        bench.answer = () -> reply(429, "{\"error\": \"busy\", \"error_type\": \"Full\"}");
        refused(429, "module voice: busy", () -> bench.perceive(VOICE, "x"));
        bench.answer = () -> reply(401, "<html>");
        refused(502, "HTTP 401", () -> bench.perceive(VOICE, "x"));
        bench.answer = () -> reply(200, "[]");
        refused(502, "no content", () -> bench.perceive(VOICE, "x"));
        bench.answer = () -> {
            throw new Failure.Transient("Down", "no pod");
        };
        refused(503, "no pod", () -> bench.act("{'modality': 'voice', 'content': 'x'}"));
        JsonNode errors = bench.events("{'type': 'modality.error'}");
        assertThat(errors).hasSize(4);
        assertThat(errors.at("/0/data/error_type").asText()).isEqualTo("Full");
    }

    @Test
    void outputReachesTheSessionsChannelsThatCanCarryIt() {
        bench.voice("tts", State.HEALTHY);
        bench.answer = () -> reply(200, "RIFF", "Content-Type", "audio/wav");
        Bench.Client speaker = bench.connect("speaker", "{'output': 'voice,text'}");
        Bench.Client chat = bench.connect("chat", "{'output': 'text', 'input': 'voice'}");
        Bench.Client slow = bench.connect("slow", "{'output': 'voice'}");
        Bench.Client elsewhere = bench.connect("elsewhere", "{'output': 'voice'}");
        Stream.of(speaker, chat, slow, speaker).forEach(client -> client.bind("s"));
        elsewhere.bind("t");
        slow.reading = false;

        String intent = "{'modality': 'voice', 'content': 'hi', 'session': 's'}";
        assertThat(bench.act(intent).delivered()).isEqualTo(1);
        assertThat(speaker.received)
                .containsExactly(
                        json(
                                "{'type': 'output', 'session': 's', 'modality': 'voice', 'mime_type': 'audio/wav', 'data': 'UklGRg=='}"));
        assertThat(chat.received).isEmpty();
        assertThat(elsewhere.received).isEmpty();
        BusSession session = bench.buses.sessions("team").getFirst();
        assertThat(session.channels()).map(Descriptor::id).containsExactly("speaker", "chat", "slow");
        assertThat(session.modules()).containsExactly("tts");
        assertThat(bench.buses.sessions("other")).isEmpty();

        bench.answer = () -> reply(200, "x".repeat(Bus.MAX_FAN_OUT + 1));
        refused(413, "4 MiB", () -> bench.act(intent));
        Stream.of(speaker, chat, slow).forEach(client -> client.conversation.close());
        refused(404, "session \"s\"", () -> bench.act(intent));
    }

    @Test
    void aClosedChannelCannotDisturbItsSuccessor() {
        Bench.Client first = bench.connect("mic", "{'input': 'text'}");
        refused(409, "channel \"mic\" already registered", () -> bench.connect("mic", "{'input': 'text'}"));
        first.conversation.close();
        Bench.Client second = bench.connect("mic", "{'input': 'text'}");
        second.bind("s");
        first.conversation.close();
        assertThat(first.bind("t").path("error").asText()).isEqualTo("channel \"mic\" not registered");
        assertThat(bench.buses.sessions("team")).map(BusSession::id).containsExactly("s");
        bench.buses.close();
        assertThat(second.dismissed).isTrue();
        refused(503, "no replica leads", () -> bench.connect("late", "{'input': 'text'}"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            [1]                                                      | one JSON object
            {'type': 'sing'}                                         | type must be
            {'type': 'bind'}                                         | session must be
            {'type': 'bind', 'sesion': 's'}                          | sesion is not known
            {'type': 'unbind', 'session': 's'}                       | channel "mic" not bound to session "s"
            {'type': 'perceive', 'modality': 'voice', 'data': 'AA'}  | did not declare voice
            {'type': 'perceive', 'modality': 'smell', 'data': 'AA'}  | modality must be
            {'type': 'perceive', 'modality': 'text', 'data': '!'}    | base64
            {'type': 'perceive', 'modality': 'text', 'data': '/w=='} | not text
            {'type': 'perceive', 'modality': 'text', 'content': ''}  | empty
            {'type': 'perceive', 'modality': 'text'}                 | either content
            {'type': 'act', 'modality': 'text', 'content': 'x'}      | session must be
            {'type': 'act', 'modality': 'text', 'session': 's'}      | content must be text
            """)
    void aBadMessageIsAnswered(String message, String error) {
        assertThat(bench.connect("mic", "{'input': 'text'}")
                        .say(message)
                        .path("error")
                        .asText())
                .contains(error);
    }

    @Test
    void theHudShowsTheWorstModuleAndTenEventsWithoutTheirWords() {
        bench.voice("a", State.HEALTHY);
        bench.voice("b", State.CRASHED);
        bench.connect("mic", "{'input': 'voice', 'output': 'text'}");
        for (int i = 0; i < Journal.MAX_EVENTS; i++) {
            bench.perceive("{'modality': 'text'}", "secret".repeat(200));
        }
        bench.buses.stateChanged(new ModalityKind.StateChange(
                Clusters.serialization()
                        .convertValue(
                                json("{'metadata': {'namespace': 'team', 'name': 'b'}, 'spec': {'modality': 'Voice'}}"),
                                ModalityModule.class),
                State.HEALTHY,
                State.CRASHED));
        ObjectNode hud = bench.bus().views().hud(json("{}"));
        assertThat(hud.path("modules")).isEqualTo(json("""
                {'text': {'status': 'healthy', 'modules': {}},
                 'voice': {'status': 'crashed', 'error': 'no model', 'modules': {'a': 'healthy', 'b': 'crashed'}}}"""));
        assertThat(hud.path("channels")).isEqualTo(json("{'mic': {'modalities': ['text', 'voice']}}"));
        assertThat(hud.path("recent_events")).hasSize(10);
        assertThat(hud.at("/recent_events/9/data/to_state").asText()).isEqualTo("crashed");
        assertThat(hud.toString()).doesNotContain("secret");
        assertThat(bench.events("{}")).hasSize(Journal.MAX_EVENTS);
        assertThat(bench.events("{}").at("/0/data/transcript").asText())
                .startsWith("secret")
                .hasSize(500);
    }

    @Test
    void channelsAndBindingsAreBounded() {
        List<Bench.Client> clients = IntStream.range(0, Switchboard.MAX_CHANNELS)
                .mapToObj(i -> bench.connect("c" + i, "{'input': 'text'}"))
                .toList();
        refused(429, "64 channels", () -> bench.connect("more", "{'input': 'text'}"));
        for (int i = 0; i < Switchboard.MAX_BINDINGS; i++) {
            clients.get(i).bind("full");
            clients.getLast().bind("s" + i);
        }
        assertThat(clients.get(20).bind("full").path("error").asText()).contains("16 channels");
        assertThat(clients.getLast().bind("more").path("error").asText()).contains("16 sessions");
        IntStream.range(Switchboard.MAX_CHANNELS, Buses.MAX_CHANNELS)
                .forEach(i -> bench.new Client("n" + i, "c", "{'input': 'text'}"));
        refused(429, "256 channels", () -> bench.new Client("more", "c", "{'input': 'text'}"));
    }

    @Test
    void onlyABusWithNoChannelIsForgotten() {
        Bus connected = bench.bus();
        bench.connect("mic", "{'input': 'text'}");
        Bus idle = bench.buses.of("idle");
        IntStream.range(0, Buses.MAX_BUSES).forEach(i -> bench.buses.of("n" + i));
        assertThat(bench.bus()).isSameAs(connected);
        assertThat(bench.buses.of("idle")).isNotSameAs(idle);
    }

    @Test
    void largeRepliesAreBoundedAndSmallOnesAlwaysFit() {
        Allowance allowance = new Allowance();
        long half = Allowance.TOTAL_OF_REPLIES / 2;
        Allowance.Share first = allowance.take("team", 1);
        first.reserveReply(half);
        bench.voice("ears", State.HEALTHY);
        bench.room = allowance.take("team", 1)::reserveReply;
        assertThat(bench.perceive("{'modality': 'voice'}", "x")).isPresent();

        bench.answer = () -> Bench.reply(200, "x".repeat((int) Allowance.SMALL_REPLY + 1));
        String intent = "{'modality': 'voice', 'content': 'x'}";
        refused(429, "large replies", () -> bench.act(intent));
        refused(429, "large replies", () -> bench.perceive("{'modality': 'voice'}", "x"));
        Bench.Client mic = bench.connect("mic", "{'input': 'voice'}");
        mic.bind("s");
        for (String fields :
                List.of("'type': 'act', 'session': 's', 'content': 'x'", "'type': 'perceive', 'data': 'AA'")) {
            assertThat(mic.say("{'modality': 'voice', " + fields + "}")
                            .path("status")
                            .asInt())
                    .isEqualTo(429);
        }
        allowance.take("other", 1).reserveReply(half);
        refused(429, "large replies", () -> allowance.take("third", 1).reserveReply(half));

        first.giveBack();
        first.reserveReply(half);
        assertThat(bench.act(intent).bytes()).hasSize((int) Allowance.SMALL_REPLY + 1);
    }

    @Test
    void aNamespaceGetsHalfOfTheAllowance() {
        Allowance allowance = new Allowance();
        Runnable giveBack = allowance.take("a", Allowance.TOTAL / 2)::giveBack;
        refused(429, "too much", () -> allowance.take("a", 1));
        allowance.take("b", Allowance.TOTAL / 2);
        refused(429, "too much", () -> allowance.take("c", 1));
        giveBack.run();
        giveBack.run();
        allowance.take("c", Allowance.TOTAL / 2);
        refused(429, "too much", () -> allowance.take("a", 1));
    }
}
