package dev.cogwheel.knowledge;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What an AI tool gets from the built-in manual in one call. */
class ManualTest {
    private static final Library MANUAL = Library.load(List.of(), List.of());

    private static String expertise(Session session, String task) {
        return session.ask(MANUAL, task).path("expertise").asText();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Write an IssueSet that opens an issue for each CVE in our image scan   | kind: IssueSet       | `maxIssues`
            Create a PathReconciler that checks every YAML file under configs/     | kind: PathReconciler | `patterns`
            I need an Experiment manifest to compare two system prompts            | kind: Experiment     | `repeats`
            deploy a ModalityModule for speech to text                             | kind: ModalityModule | `workers
            write an issue set                                                     | kind: IssueSet       | `maxIssues`
            """)
    void namingAKindBringsItsExampleAndItsFields(String task, String example, String field) {
        assertThat(expertise(new Session(6000), task)).contains(example, field);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            What permissions does the GitHub token need?                     | Issues: read and write
            How do I turn a SARIF log into issues?                           | key: [id, path]
            open an issue for every Degraded resource                        | condition: any_where
            what does maxIssues do                                           | More items are refused
            My resource is stalled with DependencyCycle                      | The message names the cycle
            install with Helm                                                | helm install
            how do I retry a dead letter                                     | cogwheel queue
            pin a baseline run                                               | cogwheel pin
            set up a GitHub webhook                                          | webhookSecret
            register the MCP server with Cursor                              | .cursor/mcp.json
            which Prometheus metrics are there?                              | cogwheel_leader
            add our own knowledge module                                     | cogwheel create
            use GitHub Enterprise                                            | /api/v3
            make one resource wait until another is ready                    | spec.dependsOn
            what are the exit codes of plan                                  | found changes
            """)
    void aQuestionBringsItsAnswer(String question, String answer) {
        assertThat(expertise(new Session(6000), question)).contains(answer);
    }

    @Test
    void everyPageIsBuiltIn() throws IOException {
        try (Stream<Path> pages = Files.list(Path.of("docs"))) {
            assertThat(Source.manual().files().keySet())
                    .containsAll(pages.map(page -> page.getFileName().toString())
                            .filter(Source::wanted)
                            .toList());
        }
        assertThat(MANUAL.modules().path(0).path("active").asBoolean()).isTrue();
    }

    @Test
    void aQuestionAboutNothingInItGetsNothing() {
        JsonNode answer = new Session(6000).ask(MANUAL, "How do I braise an okapi?");
        assertThat(answer.path("chunks_returned").asInt()).isZero();
        assertThat(answer.path("message").asText()).startsWith("Nothing in the modules matches");
    }

    @Test
    void aQuestionIsOnlyWords() {
        String everyWord = String.join(" ", Source.manual().files().values());
        for (String task : List.of("spec.items:[* TO *] AND (\"/.*/~ \\", Text.cut(everyWord, 20_000))) {
            assertThat(expertise(new Session(6000), task)).isNotEmpty();
        }
    }
}
