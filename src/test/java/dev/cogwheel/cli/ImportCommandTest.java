package dev.cogwheel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cogwheel.api.ExperimentSpec;
import dev.cogwheel.text.Documents;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImportCommandTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    Path folder;

    private int run(String... arguments) {
        return Main.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(arguments);
    }

    private List<JsonNode> printed() {
        return Documents.read(out.toString(), Documents.Dialect.KUBECTL);
    }

    private void write(String name, String front) throws IOException {
        Files.writeString(folder.resolve(name + ".cog.md"), "---\n" + front + "\n---\n");
    }

    @Test
    void theExampleNeedsNoFlag() throws IOException {
        assertThat(run("import", "examples/cogdocs")).isZero();
        ExperimentSpec spec =
                new ObjectMapper().treeToValue(printed().getFirst().path("spec"), ExperimentSpec.class);
        assertThat(spec.autoReconcile()).isFalse();
        assertThat(spec.target().secretRef().name()).isEqualTo("laptop-lms");
        assertThat(spec.baselineVariant()).isEqualTo("sp-calm+td-plain");
        assertThat(spec.tasks()).hasSize(2);
        assertThat(err.toString()).isEmpty();
    }

    @Test
    void optionsReplaceTheTarget() {
        assertThat(run("import", "examples/cogdocs", "--url", "http://llm/v1", "--model", "m"))
                .isZero();
        assertThat(printed().getFirst().at("/spec/target"))
                .hasToString("{\"provider\":\"OpenAI\",\"model\":\"m\",\"url\":\"http://llm/v1\"}");
    }

    @Test
    void onlyALeftOutExperimentFailsTheImport() throws IOException {
        write("t", "variant_class: task\ncase: {prompt: Hi, rubric: {judge: Kind}}");
        write("My_Exp", "type: workflow.experiment\ntasks: t\ntarget: Big GPU\nauto_reconcile: true");
        write("my-exp", "type: workflow.experiment\ntasks: t");
        write("broken", "a: [");
        assertThat(run("import", folder.toString())).isZero();
        assertThat(err.toString()).contains("cannot read broken.cog.md");
        assertThat(printed().getFirst().at("/metadata/name").asText()).matches("my-exp-[0-9a-f]{8}");
        assertThat(printed().getFirst().at("/spec/target/secretRef/name").asText())
                .isEqualTo("big-gpu");
        assertThat(printed().getFirst().at("/spec/autoReconcile").asBoolean()).isTrue();

        write("lost", "type: workflow.experiment\ntasks: gone");
        assertThat(run("import", folder.toString())).isOne();
        assertThat(err.toString()).contains("left out lost: lost.cog.md");
        assertThat(printed()).hasSize(4);
    }

    @Test
    void findingNoExperimentIsAnError() {
        assertThat(run("import", folder.toString())).isOne();
        assertThat(run("import", folder.resolve("absent").toString())).isOne();
        assertThat(err.toString()).contains("workflow.experiment", "is no folder");
    }
}
