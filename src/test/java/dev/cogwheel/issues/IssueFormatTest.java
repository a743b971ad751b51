package dev.cogwheel.issues;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.github.Issue;
import dev.cogwheel.text.Documents;
import dev.cogwheel.text.GoJson;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is stored in an issue. Later releases must keep reading these texts. */
class IssueFormatTest {
    private static final Composer COMPOSER = new Composer(new Ownership("cogwheel", "p"), new ItemKey(List.of("id")));
    private static final String VERSION_1 = """
            <!--cogwheel:v1 owner=207289da9711f0a7 key=559aead08264d579 labels=cogwheel%3Ap,needs%20work -->
            About A.

            <!--cogwheel:end-->
            <!--cogwheel-issue-data-->
            <!--
            {
              "id": "A"
            }
            -->
            <!--/cogwheel-issue-data-->""";

    private static WantedIssue wanted(String text, String value) {
        ObjectNode item = JsonNodeFactory.instance.objectNode().put("id", "A");
        return new WantedIssue(
                "A",
                "Fix A",
                text,
                List.of("cogwheel:p", "needs work"),
                List.of(),
                value == null ? item : item.put("value", value));
    }

    private static Optional<IssueAction.Update> revise(WantedIssue wanted, String body) {
        Issue issue = new Issue(
                1,
                "url",
                new Issue.Content(wanted.title(), body, wanted.labels(), List.of(), true),
                "bot",
                null,
                0,
                Instant.EPOCH);
        return COMPOSER.update(wanted, issue, IssueBody.parse(body, "cogwheel"));
    }

    @Test
    void versionOneIsWrittenAndReadAsItStands() {
        assertThat(COMPOSER.create(wanted("About A.", null)).content().body()).isEqualTo(VERSION_1);
        assertThat(revise(wanted("About A.", null), VERSION_1)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "deployments/production/us-east1/apps.yaml, cogwheel:deployments/production/us-east1/apps.yaml",
        "deployments/production/us-east1/apps2.yaml, cogwheel:ea7ed2ab20cce878e2191320467a4d9ebe8254672",
        "docs/ééééééééééééééééééé, cogwheel:eb55a8803ed931c7da7094c864ae1f327584ab709"
    })
    void labelsAreThoseOfTheGoIssueManager(String path, String label) {
        assertThat(new Ownership("cogwheel", path).label()).isEqualTo(label);
    }

    @Test
    void theBlockIsGosJson() {
        JsonNode item = Documents.readJson(
                        "{\"b\": [], \"a\": {\"text\": \"<é>&\\u2028\\n\\\"\", \"empty\": {}}, \"c\": [1, true, null]}")
                .getFirst();
        assertThat(GoJson.indented(item)).isEqualTo("""
                {
                  "a": {
                    "empty": {},
                    "text": "\\u003cé\\u003e\\u0026\\u2028\\n\\""
                  },
                  "b": [],
                  "c": [
                    1,
                    true,
                    null
                  ]
                }""");
    }

    @Provide
    Arbitrary<String> hostileText() {
        return Arbitraries.of(
                        "-->",
                        "<!--",
                        "<!",
                        "--",
                        "\r\n",
                        "\n",
                        " ",
                        "\"",
                        "\\",
                        "é😀",
                        "x",
                        "<!--cogwheel:end-->",
                        "<!--/cogwheel-issue-data-->",
                        VERSION_1)
                .list()
                .ofMaxSize(8)
                .map(parts -> String.join("", parts));
    }

    @Property(seed = "3")
    void noTextOfAnItemEndsTheBlockOrCausesASecondWrite(@ForAll("hostileText") String value) {
        WantedIssue wanted = wanted(IssueBody.normalised(InertText.body(InertText.value(value))), value);
        String body = COMPOSER.create(wanted).content().body();
        assertThat(Documents.readJson(GoIssues.read(body, "cogwheel").orElseThrow()))
                .containsExactly(wanted.item());
        assertThat(revise(wanted, body)).isEmpty();
    }

    @Property(seed = "4", tries = 3000)
    void whateverIsCutFromOurPartOneWriteRepairsItAndKeepsPeoplesText(
            @ForAll @net.jqwik.api.constraints.IntRange(max = 230) int from,
            @ForAll @net.jqwik.api.constraints.IntRange(max = 230) int length) {
        WantedIssue wanted = wanted("About A.", null);
        int start = Math.min(from, VERSION_1.length());
        String damaged =
                VERSION_1.substring(0, start) + VERSION_1.substring(Math.min(start + length, VERSION_1.length()));
        String body = "Above\n" + damaged + "\nBelow";
        String repaired =
                revise(wanted, body).map(update -> update.content().body()).orElse(body);
        assertThat(repaired).contains("Below");
        if (!IssueBody.parse(body, "cogwheel").goForm()) {
            assertThat(repaired).contains("Above");
        }
        assertThat(IssueBody.parse(repaired, "cogwheel").data()).hasValue(wanted.item());
        assertThat(revise(wanted, repaired)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"A note", "<!--cogwheel:end-->\nA note", "<!--cogwheel:end-->\n<!-- triage -->\nA note"})
    void aNoteAroundTheEndMarkIsKeptAndTheBlockStandsOnce(String replacement) {
        String body = revise(wanted("About A.", "new"), VERSION_1.replace(IssueBody.END, replacement))
                .orElseThrow()
                .content()
                .body();
        assertThat(body).containsOnlyOnce("A note").containsOnlyOnce("About A.");
        assertThat(GoIssues.read(body, "cogwheel").orElseThrow()).contains("new");
    }

    @Test
    void peoplesTextIsNeverCutToMakeRoom() {
        String theirs = "x".repeat(60_000);
        String body = revise(wanted("y".repeat(10_000), null), VERSION_1 + "\n" + theirs)
                .orElseThrow()
                .content()
                .body();
        assertThat(body).hasSizeLessThanOrEqualTo(65_536).endsWith(theirs).contains("Cut to fit");
    }
}
