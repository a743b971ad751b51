package dev.cogwheel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.knowledge.Library;
import dev.cogwheel.knowledge.Session;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CreateCommandTest {
    @TempDir
    Path folder;

    private final StringWriter said = new StringWriter();

    private int create(String... arguments) {
        return Main.commandLine()
                .setOut(new PrintWriter(said))
                .setErr(new PrintWriter(said))
                .execute(Stream.concat(Stream.of("create", "--dir", folder + "/modules"), Stream.of(arguments))
                        .toArray(String[]::new));
    }

    @ParameterizedTest
    @ValueSource(strings = {"infra-pulumi", "cog-infra-pulumi"})
    void theScaffoldLoadsAndAnswers(String name) {
        assertThat(create(name, "--description", "\"Stacks\" at 100%")).isZero();
        assertThat(said.toString()).startsWith("Created " + folder + "/modules/cog-infra-pulumi/");

        Library library = Library.load(List.of(folder.resolve("modules")), List.of());
        assertThat(library.modules().path(1).toString())
                .contains("\"name\":\"cog-infra-pulumi\"", "[\"pulumi_operations\"]", "\"active\":true");
        assertThat(new Session(6000).ask(library, "pulumi").path("expertise").asText())
                .contains("## pulumi (cog-infra-pulumi/knowledge.md)\n\n\"Stacks\" at 100%")
                .doesNotContain("<!--");
    }

    @Test
    void anExistingModuleIsLeftAlone() throws IOException {
        assertThat(create("a".repeat(59))).isZero();
        Path page = Files.writeString(folder.resolve("modules/cog-" + "a".repeat(59) + "/knowledge.md"), "mine");
        assertThat(create("a".repeat(59))).isOne();
        assertThat(said.toString()).contains("already exists");
        assertThat(page).hasContent("mine");
    }

    @Test
    void aBadNameWritesNothing() {
        for (String name : List.of("../up", "Rust", "a b", "cog-", "", "a".repeat(60))) {
            assertThat(create(name)).as(name).isOne();
        }
        assertThat(said.toString().lines()).hasSize(6).allMatch(line -> line.contains("NAME must be"));
        assertThat(folder).isEmptyDirectory();
    }
}
