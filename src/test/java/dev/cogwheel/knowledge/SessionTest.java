package dev.cogwheel.knowledge;

import static dev.cogwheel.knowledge.Modules.library;
import static dev.cogwheel.knowledge.Modules.withPage;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SessionTest {
    private static final Pattern FACT = Pattern.compile("zq\\d+x");

    private static List<String> facts(String text) {
        return FACT.matcher(text).results().map(found -> found.group()).toList();
    }

    @Test
    void anAnswerHasTheBestChunkFirstAndSaysWhereEachIsFrom() {
        Library library = library(
                withPage("barn", "# Hay\n\nAn okapi ignores hay, and so does a giraffe.\n\n# Straw\n\nFor bedding."),
                withPage("zoo", "# Okapi\n\n## Diet\n\nAn okapi eats leaves."));
        String expertise = """
                ## Okapi > Diet (zoo/page.md)

                An okapi eats leaves.

                ## Hay (barn/page.md)

                An okapi ignores hay, and so does a giraffe.""";
        ObjectNode answer = new Session(6000).ask(library, "OKAPIS");
        assertThat(answer.remove("expertise").asText()).isEqualTo(expertise);
        assertThat(answer).hasToString("""
                {"chunks_returned":2,"chunks_skipped_dedup":0,"total_chars":%d,\
                "modules_contributing":[{"name":"zoo","chunks":1},{"name":"barn","chunks":1}]}""".formatted(expertise.length()));
    }

    @Test
    void onlyChangedTextComesAgainAndACopyNever() {
        Session session = new Session(6000);
        String page = "# Okapi\n\nLeaves.\n\n# Okapi calves\n\nMilk.";
        Library copies = library(withPage("one", page), withPage("two", page));
        assertThat(session.ask(copies, "okapi").path("chunks_returned").asInt()).isEqualTo(2);

        JsonNode again = session.ask(copies, "okapi");
        assertThat(again.path("chunks_skipped_dedup").asInt()).isEqualTo(2);
        assertThat(again.path("message").asText()).contains("already returned");

        Library edited = library(withPage("one", page.replace("Leaves", "Fruit")));
        assertThat(session.ask(edited, "okapi").path("expertise").asText())
                .contains("Fruit")
                .doesNotContain("Milk");
        assertThat(session.status().toString())
                .contains("\"calls\":3", "\"chunks_returned\":3", "\"chunks_skipped_dedup\":3");
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 101, 700, 6000})
    void askingOnGivesEachFactOnceAndNeverPassesTheBudget(int budget) {
        Random random = new Random(budget);
        AtomicInteger next = new AtomicInteger();
        Supplier<String> words = () -> Stream.generate(() -> "zq" + next.incrementAndGet() + "x 🦒 a.bC_d")
                .limit(1 + random.nextInt(random.nextInt(20) == 0 ? 200 : 4))
                .collect(joining(" "));
        StringBuilder page = new StringBuilder();
        for (int block = 0; block < 24; block++) {
            // The frame, how each line starts, and what closes it.
            List<String> form = List.of(
                            List.of("", "", ""),
                            List.of("", "- ", ""),
                            List.of("1. okapi\n", "   - ", ""),
                            List.of("", "> ", ""),
                            List.of("```yaml\n", "  ", "```\n"),
                            List.of("| a |\n|---|\n", "| ", ""))
                    .get(block % 6);
            page.append(block % 4 == 0 ? "# Okapi\n\n" : "").append(form.get(0));
            for (int line = random.nextInt(6); line >= 0; line--) {
                page.append(form.get(1)).append(words.get()).append('\n');
            }
            page.append(form.get(2)).append("\n");
        }
        Library library = library(withPage("zoo", page.toString()));
        Session session = new Session(budget);
        List<String> given = new ArrayList<>();
        for (JsonNode answer = session.ask(library, "okapi");
                !answer.has("message");
                answer = session.ask(library, "okapi")) {
            String expertise = answer.path("expertise").asText();
            assertThat(expertise).hasSize(answer.path("total_chars").asInt()).hasSizeLessThanOrEqualTo(budget);
            assertThat(UTF_8.newEncoder().canEncode(expertise))
                    .as("no character is cut")
                    .isTrue();
            assertThat(expertise.lines().filter(line -> line.startsWith("```")).count())
                    .as("fences are closed")
                    .isEven();
            given.addAll(facts(expertise));
        }
        assertThat(given.stream().sorted().toList())
                .isEqualTo(facts(page.toString()).stream().sorted().toList());
    }

    @Test
    void callsAtOnceShareNoChunk() {
        String page = IntStream.range(0, 40)
                .mapToObj(i -> "# Okapi\n\nzq" + i + "x\n")
                .collect(joining());
        Library library = library(withPage("zoo", page));
        Session session = new Session(100);
        assertThat(IntStream.range(0, 40)
                        .parallel()
                        .mapToObj(_ ->
                                session.ask(library, "okapi").path("expertise").asText())
                        .flatMap(expertise -> facts(expertise).stream()))
                .containsExactlyInAnyOrderElementsOf(facts(page));
    }

    @ParameterizedTest
    @CsvSource({"'', 6000", "' 100 ', 100", "1000000, 1000000"})
    void aVariableSetsTheBudget(String value, int budget) {
        assertThat(Session.budget(Map.of("COG_MAX_EXPERTISE_CHARS", value))).isEqualTo(budget);
    }

    @ParameterizedTest
    @ValueSource(strings = {"99", "1000001", "-1", "6k", "99999999999"})
    void aBadBudgetIsRefused(String value) {
        assertThatThrownBy(() -> Session.budget(Map.of("COG_MAX_EXPERTISE_CHARS", value)))
                .hasMessageContainingAll("COG_MAX_EXPERTISE_CHARS", "from 100 to 1000000", value);
    }

    @Test
    void aTaskHasALimit() {
        Session session = new Session(6000);
        assertThat(session.ask(library(), "x".repeat(20_000)).has("message")).isTrue();
        assertThatThrownBy(() -> session.ask(library(), "x".repeat(20_001))).hasMessageContaining("1 to 20000");
        assertThatThrownBy(() -> session.ask(library(), " ")).hasMessageContaining("1 to 20000");
    }
}
