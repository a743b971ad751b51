package dev.cogwheel.experiments.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.api.ExperimentStatus;
import dev.cogwheel.experiments.agent.Answer;
import dev.cogwheel.experiments.report.Trial.Verdict;
import dev.cogwheel.experiments.scoring.Tally;
import java.io.ByteArrayInputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;

class ReportsTest {
    private static final String HOSTILE =
            "</pre><script>alert(1)</script>\"]]>&\033[2J\0\u009b\u202e\uffff" + (char) 0xd800;
    private static final Answer ANSWER = new Answer(
            HOSTILE,
            HOSTILE,
            List.of(new Answer.ToolCall(HOSTILE, HOSTILE, HOSTILE, true)),
            Answer.Ending.TRUNCATED,
            5,
            9);
    private static final Report REPORT = new Report(
            "tone",
            new ExperimentStatus.Run("2", true, "2026-01-01T00:00:00Z", 4, 2, 1, 1),
            "1",
            "calm",
            List.of(new ExperimentStatus.Variant("calm", 2 / 3.0, 0.21, 0.94, 0, 1)),
            new LinkedHashMap<>(Map.of(HOSTILE, HOSTILE)),
            new LinkedHashMap<>(Map.of(HOSTILE, new Report.Heard("voice", "clips", "a.wav", HOSTILE))),
            List.of(
                    trial(HOSTILE, 0, false, Verdict.PASSED, "dropped"),
                    trial(HOSTILE, 1, false, Verdict.FAILED, "kept"),
                    trial(HOSTILE, 2, true, Verdict.PASSED, "dropped"),
                    trial("fine", 0, false, Verdict.PASSED, "dropped"),
                    trial("down", 0, false, Verdict.ERRORED, "")),
            digest -> Optional.of(ANSWER).filter(_ -> digest.equals("kept")),
            List.of(new Report.Regression("calm", "run 1", new Tally(3, 0), new Tally(2, 1), false, List.of(HOSTILE))),
            List.of(new Report.Point("1", "2025-12-31T00:00:00Z", Map.of("calm", new Tally(3, 0)))),
            List.of("the chain is broken"));

    private static Trial trial(String task, int repeat, boolean retry, Verdict verdict, String transcript) {
        List<String> failures = verdict == Verdict.PASSED ? List.of() : List.of(HOSTILE);
        return new Trial(
                "calm",
                task,
                repeat,
                retry,
                verdict,
                failures,
                verdict == Verdict.FAILED,
                "c",
                "r",
                transcript,
                9,
                5,
                "");
    }

    @Test
    void theTableWarnsFirstAndCannotSteerATerminal() {
        assertThat(Reports.table(REPORT))
                .startsWith("Warning: the chain is broken")
                .contains(
                        "66.7% (2/3)", "flaky", "truncated", "model-graded", "retries: 1/1 passed", "Regression: calm")
                .doesNotContainPattern("[\\p{Cc}\\p{Cf}&&[^\\n]]");
    }

    @Test
    void everyFormatShowsWhatWasHeard() {
        assertThat(Reports.table(REPORT)).containsPattern("MODULE +HEARD\n.* voice ");
        assertThat(Reports.json(REPORT).path("heard").path(HOSTILE).path("text").asText())
                .isEqualTo(HOSTILE);
        assertThat(List.of(Reports.html(REPORT), Reports.junit(REPORT)))
                .allMatch(text -> text.contains("Heard by voice in clips/a.wav"));
    }

    @Test
    void jsonKeepsRetriesApartAndTextsAsTheyWere() {
        JsonNode json = Reports.json(REPORT);
        assertThat(json.path("formatVersion").asInt()).isOne();
        assertThat(json.at("/scorecard/0/passed").asInt()).isOne();
        assertThat(json.at("/scorecard/0/retries/passed").asInt()).isOne();
        assertThat(json.at("/trials/0/transcript").isNull()).isTrue();
        assertThat(json.at("/trials/1/transcript/content").asText()).isEqualTo(HOSTILE);
    }

    @Test
    void junitIsWellFormedWhateverTheAnswersHold() throws Exception {
        Element xml = DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(Reports.junit(REPORT).getBytes(UTF_8)))
                .getDocumentElement();
        assertThat(xml.getAttribute("tests")).isEqualTo("4");
        assertThat(xml.getElementsByTagName("failure").getLength()).isEqualTo(2);
        assertThat(xml.getElementsByTagName("error").getLength()).isOne();
    }

    @Test
    void thePageKeepsAnswersAsTextAndEveryLinkLeadsSomewhere() {
        String html = Reports.html(REPORT);
        assertThat(html)
                .contains("default-src 'none'; style-src 'sha256-", "&lt;script&gt;", "◐ 1/2", "no longer kept")
                .doesNotContain("<script", " style=", "\033");
        assertThat(Pattern.compile("href=\"#([^\"]*)\"").matcher(html).results().map(link -> link.group(1)))
                .isNotEmpty()
                .allSatisfy(anchor -> assertThat(html).containsOnlyOnce("id=\"" + anchor + "\""));
    }
}
