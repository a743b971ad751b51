package dev.cogwheel.knowledge;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MarkdownTest {
    private static List<String> chunks(String text) {
        return Markdown.chunks("m", "f.md", text).stream()
                .map(chunk -> chunk.headings() + chunk.text())
                .toList();
    }

    @Test
    void sectionsKeepTheirHeadingsAndTheirTextAsWritten() {
        assertThat(chunks("""
                ---
                title: hidden
                ---
                *Before* <b>&amp;</b>
                # A
                <!-- hidden --> <!-- too -->
                ### B
                ```sh
                # no heading
                ```

                C
                -
                <!-- one --> kept <!-- two -->
                # D
                ~~~
                left open"""))
                .containsExactly(
                        "[]*Before* <b>&amp;</b>",
                        "[A, B]```sh\n# no heading\n```",
                        "[A, C]<!-- one --> kept <!-- two -->",
                        "[D]~~~\nleft open\n~~~");
    }

    @Test
    void aLeadInStaysWithWhatItLeadsInto() {
        String code = "```\n" + "x\n".repeat(1000) + "```";
        assertThat(chunks("Before.\n\nRun this:\n\n" + code)).containsExactly("[]Before.", "[]Run this:\n\n" + code);
    }

    @Test
    void eachPieceOfALongTableHasItsHeader() {
        String header = "| a | b |\n|---|---|\n";
        String row = "| one | two |\n";
        assertThat(chunks(header + row.repeat(400))).hasSize(1);
        assertThat(chunks(header + row.repeat(410)))
                .hasSize(4)
                .allMatch(piece -> piece.startsWith("[]" + header) && piece.endsWith(row.strip()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"> ", "- ", "1. ", "[", "*a", "`a", "|", "<!--", "<!---->x", "🦒"})
    void oneEndlessLineIsCutLikeAnyOther(String unit) {
        assertThat(Markdown.chunks("m", "f.md", unit.repeat(100_000) + "end"))
                .allMatch(chunk -> chunk.text().length() <= Markdown.WHOLE)
                .last()
                .matches(chunk -> chunk.text().endsWith("d"));
    }

    @Test
    void anyMixOfMarkupIsCutWithinTheBudgetAndIndexed() {
        List<String> parts = List.of(
                "\n",
                "\n\n",
                "# ",
                "- ",
                "  ",
                "\t",
                "1. ",
                "> ",
                "```",
                "~~~",
                "| a | b |\n|-|-|\n",
                "|",
                "---",
                "===",
                "<!--",
                "-->",
                "<div>",
                "[a]: b",
                "maxIssues's",
                "ß.ǅ_½",
                "漢字",
                "🦒",
                "word ".repeat(30));
        Random random = new Random(1);
        for (int round = 0; round < 200; round++) {
            String text = random.ints(60, 0, parts.size()).mapToObj(parts::get).collect(joining());
            KnowledgeModule module = KnowledgeModule.of(Source.of(Modules.withPage("m", text)));
            assertThat(module.problem()).as(text).isNull();
            assertThat(new Index(List.of(module)).rank("m"))
                    .as(text)
                    .flatMap(chunk -> chunk.within(100))
                    .allMatch(piece -> piece.render(100).length() <= 100);
        }
    }
}
