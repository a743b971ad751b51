package dev.cogwheel.experiments.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.api.ModelTarget;
import dev.cogwheel.experiments.agent.Answer.Ending;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.testing.model.Asked;
import dev.cogwheel.testing.model.Say;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class DialectTest extends AgentFixture {
    private static final String CALL = "{'id':'a','function':{'name':'files_read','arguments':{'path':'x'}}}";

    @ParameterizedTest
    @EnumSource
    void sendsTheQuestionAndNothingUnasked(ModelTarget.Provider provider) {
        tools.names = List.of();
        script(Say.text(" Hi\n"));
        Answer answer = agent(provider, "").ask(new Question("big", "Be brief.", Map.of(), "Hello?", 77));
        assertThat(answer).isEqualTo(new Answer(" Hi\n", "", List.of(), Ending.COMPLETE, answer.latencyMillis(), 10));
        assertThat(model.requests().getFirst())
                .extracting(Asked::model, Asked::system, Asked::prompt)
                .containsExactly("big", "Be brief.", "Hello?");
        assertThat(lastRequest().fieldNames()).toIterable().isSubsetOf("model", "max_tokens", "messages", "system");
        assertThat(lastRequest().path("max_tokens").asInt()).isEqualTo(77);
    }

    @Test
    void sendsSettingsToACompatibleServer() {
        agent(
                        ModelTarget.Provider.OPEN_AI,
                        "'temperature':0,'seed':7,'thinking':false,'tokenLimitField':'max_completion_tokens'")
                .ask(QUESTION);
        assertThat(lastRequest().toString())
                .contains(
                        json("'temperature':0.0"),
                        json("'seed':7"),
                        json("'max_completion_tokens':100"),
                        json("'chat_template_kwargs':{'enable_thinking':false}"));
    }

    @Test
    void speaksDifferentlyToOpenAiItself() {
        Connection home = connection(target(ModelTarget.Provider.OPEN_AI, "'thinking':true"), Map.of("apiKey", KEY));
        assertThat(home.url()).hasToString("https://api.openai.com/v1/chat/completions");
        assertThat(home.dialect().request(QUESTION, List.of()).fieldNames())
                .toIterable()
                .containsExactlyInAnyOrder("model", "messages", "max_completion_tokens", "reasoning_effort");
    }

    @Test
    void addsAnthropicsThinkingBudgetToTheLimit() {
        agent(ModelTarget.Provider.ANTHROPIC, "'thinking':true,'seed':7,'temperature':1")
                .ask(QUESTION);
        assertThat(lastRequest().toString())
                .contains(json("'max_tokens':1124"), json("'budget_tokens':1024"), json("'temperature':1.0"));
        agent(ModelTarget.Provider.ANTHROPIC, "'thinking':false").ask(QUESTION);
        assertThat(lastRequest().at("/thinking/type").asText()).isEqualTo("disabled");
    }

    @ParameterizedTest
    @CsvSource({"'', ''", "/, ''", "/v1, ''", "/v1/, ''", "/v1?api-version=1, ?api-version=1"})
    void findsAnthropicsPathBelowAnyBase(String path, String query) {
        assertThat(connection(target(ModelTarget.Provider.ANTHROPIC, ""), Map.of("url", "http://127.0.0.1" + path))
                        .url())
                .hasToString("http://127.0.0.1/v1/messages" + query);
    }

    @Test
    void connectsWithoutARequest() {
        ModelTarget open = new ModelTarget(null, "small", model.url().toString(), null, null, null, null, null, null);
        Agent agent =
                Agent.connect("spec.judge", open, "default", secret(Map.of()), Instant.EPOCH, NETWORK, tools, 1, 1);
        assertThat(model.requests()).isEmpty();
        assertThat(agent.ask(QUESTION).content()).isEqualTo("OK");
        fails(
                () -> connection(target(ModelTarget.Provider.OPEN_AI, ""), Map.of("token", KEY)),
                Failure.Terminal.class,
                "InvalidSecret",
                "needs apiKey");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            stop           | 'content':null                                                        | ``   | `` | COMPLETE
            stop           | 'content':'','tool_calls':null,'refusal':null                         | ``   | `` | COMPLETE
            stop           | 'content':[{'type':'text','text':'4'},{'type':'text','text':'2'}]     | 42   | `` | COMPLETE
            length         | 'content':'4'                                                         | 4    | `` | TRUNCATED
            content_filter | 'content':null                                                        | ``   | `` | REFUSED
            stop           | 'content':null,'refusal':'No.'                                        | No.  | `` | REFUSED
            stop           | 'content':[{'type':'refusal','refusal':'No.'}]                        | No.  | `` | REFUSED
            stop           | 'content':'42','reasoning_content':'hm','reasoning':'hm'              | 42   | hm | COMPLETE
            stop           | 'content':'42','reasoning':'hm'                                       | 42   | hm | COMPLETE
            stop           | 'content':'42','reasoning_details':[{'text':'hm'},{'data':'x'}]       | 42   | hm | COMPLETE
            stop           | 'content':[{'type':'thinking','thinking':[{'text':'hm'}]},'42']       | 42   | hm | COMPLETE
            stop           | 'content':'<think>hm</think> 42'                                      | 42   | hm | COMPLETE
            stop           | 'content':'hm</think> 42'                                             | 42   | hm | COMPLETE
            length         | 'content':' <think>hm'                                                | ``   | hm | TRUNCATED
            stop           | 'content':'Use <think>.'                                      | Use <think>. | `` | COMPLETE
            """)
    void readsEachFormOfAChatReply(String finish, String message, String content, String reasoning, Ending ending) {
        assertThat(ask(ModelTarget.Provider.OPEN_AI, chat(finish, message)))
                .extracting(Answer::content, Answer::reasoning, Answer::ending)
                .containsExactly(content, reasoning, ending);
    }

    @ParameterizedTest
    @CsvSource({"end_turn, COMPLETE", "max_tokens, TRUNCATED", "refusal, REFUSED"})
    void readsAnthropicsEndings(String stop, Ending ending) {
        assertThat(ask(ModelTarget.Provider.ANTHROPIC, blocks(stop, "")).ending())
                .isEqualTo(ending);
    }

    @Test
    void countsAnthropicsCacheTokens() {
        String usage =
                "{'input_tokens':1,'cache_read_input_tokens':20,'cache_creation_input_tokens':300,'output_tokens':4000}";
        assertThat(ask(ModelTarget.Provider.ANTHROPIC, Say.raw(200, json("{'content':[],'usage':" + usage + "}")))
                        .tokens())
                .isEqualTo(4321);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'reasoning_content':'hm'",
                "'reasoning':'hm'",
                "'reasoning_details':[{'text':'hm','signature':'s'}]",
                "'content':'<think>hm</think>'"
            })
    void replaysReasoning(String form) {
        Answer answer = ask(
                ModelTarget.Provider.OPEN_AI,
                chat("tool_calls", form + ",'tool_calls':[" + CALL + "]"),
                Say.text("42"));
        assertThat(answer).extracting(Answer::content, Answer::reasoning).containsExactly("42", "hm");
        assertThat(lastRequest().at("/messages/1").toString()).contains(json(form));
    }

    @Test
    void replaysSignedThinkingUnchanged() {
        String thinking =
                "{'type':'thinking','thinking':'hm ','signature':'s'},{'type':'redacted_thinking','data':'d'}";
        String rest = ",{'type':'text','text':''},{'type':'tool_use','id':'a','name':'files_read','input':{}}";
        Answer answer = ask(ModelTarget.Provider.ANTHROPIC, blocks("tool_use", thinking + rest), Say.text("42"));
        assertThat(answer).extracting(Answer::content, Answer::reasoning).containsExactly("42", "hm");
        assertThat(lastRequest().toString()).contains(json(thinking));
    }

    @Test
    void runsCallsWithNoIdBesideAStop() {
        String call = CALL.replace("'id':'a'", "'id':''");
        ask(ModelTarget.Provider.OPEN_AI, chat("stop", "'tool_calls':[" + call + "," + call + "]"), Say.text("42"));
        assertThat(tools.called).hasSize(2).containsOnly(json("files.read{'path':'x'}"));
        assertThat(model.requests().getLast().toolResults()).containsExactly("done", "done");
    }
}
