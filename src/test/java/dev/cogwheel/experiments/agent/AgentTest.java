package dev.cogwheel.experiments.agent;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.api.ModelTarget;
import dev.cogwheel.experiments.agent.Answer.Ending;
import dev.cogwheel.experiments.agent.Answer.ToolCall;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.testing.model.Say;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AgentTest extends AgentFixture {
    private static Say manyCalls(int count, String arguments) {
        String call = "{'function':{'name':'files_read','arguments':" + arguments + "}}";
        return chat("tool_calls", "'tool_calls':[" + (call + ",").repeat(count - 1) + call + "]");
    }

    @ParameterizedTest
    @EnumSource
    void runsToolsUntilTheModelAnswers(ModelTarget.Provider provider) {
        Answer answer = ask(provider, Say.call("files_read", "{\"n\":1}"), Say.call("files_read", ""), Say.text("42"));
        assertThat(answer.toolCalls())
                .containsExactly(
                        new ToolCall("files.read", "{\"n\":1}", "done", false),
                        new ToolCall("files.read", "{}", "done", false));
        assertThat(answer).extracting(Answer::content, Answer::tokens).containsExactly("42", 30L);
        assertThat(model.requests().getLast().toolResults()).containsExactly("done", "done");
    }

    @ParameterizedTest
    @EnumSource
    void tellsTheModelOfItsMistakes(ModelTarget.Provider provider) {
        Answer answer = ask(
                provider,
                Say.call("no such", "{}"),
                Say.call("files_read", "{} x"),
                Say.call("files_read", "[1]"),
                Say.text("Sorry"));
        assertThat(answer.toolCalls())
                .allMatch(ToolCall::error)
                .extracting(call -> call.name() + call.arguments())
                .containsExactly("no such{}", "files.read{} x", "files.read[1]");
        assertThat(String.join("\n", model.requests().getLast().toolResults()))
                .contains("The tools are: files_read", "not a JSON object: {} x");
        assertThat(tools.called).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void mapsClashingAndLongNamesBack(ModelTarget.Provider provider) {
        tools.names = List.of("a.b", "a_b", "a/b", "x".repeat(128) + "1", "x".repeat(128) + "2");
        for (String name : tools.names) {
            model.behave(asked -> asked.toolResults().isEmpty()
                    ? Say.call(
                            asked.toolDescriptions().entrySet().stream()
                                    .filter(tool -> tool.getValue().equals("This one"))
                                    .findFirst()
                                    .orElseThrow()
                                    .getKey(),
                            "{}")
                    : Say.text("42"));
            agent(provider, "").ask(new Question("small", "", Map.of(name, "This one"), "Hello?", 100));
            assertThat(tools.called).last().isEqualTo(name + "{}");
        }
        assertThat(model.requests().getLast().toolDescriptions()).hasSize(5).containsEntry("a_b", "Does a_b");
    }

    @Test
    void refusesAnOverrideOfNoTool() {
        Question question = new Question("small", "", Map.of("files_read", "x"), "Hello?", 100);
        fails(
                () -> agent(ModelTarget.Provider.OPEN_AI, "").ask(question),
                Failure.Terminal.class,
                "UnknownTool",
                "The tools are: files.read");
        assertThat(model.requests()).isEmpty();
    }

    @Test
    void recordsButDoesNotRunTheLastTurnsCalls() {
        Answer answer = ask(ModelTarget.Provider.OPEN_AI, Say.call("files_read", "{}"));
        assertThat(answer.ending()).isEqualTo(Ending.OUT_OF_TURNS);
        assertThat(answer.toolCalls()).hasSize(4);
        assertThat(model.requests()).hasSize(4);
        assertThat(tools.called).hasSize(3);
    }

    @Test
    void endsAtARunawayListOfCalls() {
        Answer answer = ask(ModelTarget.Provider.OPEN_AI, manyCalls(33, "{}"));
        assertThat(answer.ending()).isEqualTo(Ending.TRUNCATED);
        assertThat(answer.toolCalls()).hasSize(32);
        assertThat(tools.called).isEmpty();
    }

    @Test
    void boundsWhatAnAnswerKeeps() {
        tools.result = "é".repeat(10_000);
        Say calls = manyCalls(32, "{'a':'" + "x".repeat(10_000) + "'}");
        Answer answer = ask(
                ModelTarget.Provider.OPEN_AI,
                calls,
                calls,
                chat("stop", "'content':'" + "😀".repeat(100_000) + "','reasoning':'" + tools.result + "'"));
        assertThat(answer.content()).endsWith("😀…");
        assertThat(answer.content().getBytes(UTF_8).length).isLessThanOrEqualTo(256 << 10);
        assertThat(answer.reasoning().length()).isLessThanOrEqualTo(8 << 10);
        assertThat(answer.toolCalls())
                .hasSize(64)
                .allMatch(call -> call.result().length() <= 8 << 10);
        assertThat(answer.toString().getBytes(UTF_8).length).isLessThan(1 << 20);
        assertThat(model.requests().getLast().toolResults()).containsOnly(tools.result);
    }

    @Test
    void fillsItsConcurrencyAndNoMore() throws Exception {
        CountDownLatch full = new CountDownLatch(8);
        model.behave(asked -> {
            full.countDown();
            return after(full, Say.text(asked.prompt()));
        });
        Agent agent = agent(target(ModelTarget.Provider.OPEN_AI, ""), 8, BRIEF);
        try (ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
            List<Future<Answer>> answers = IntStream.range(0, 100)
                    .mapToObj(n -> threads.submit(() -> agent.ask(new Question("small", "", Map.of(), "n" + n, 10))))
                    .toList();
            for (int n = 0; n < answers.size(); n++) {
                assertThat(answers.get(n).get().content()).isEqualTo("n" + n);
            }
        }
        assertThat(model.mostInFlight()).isEqualTo(8);
    }
}
