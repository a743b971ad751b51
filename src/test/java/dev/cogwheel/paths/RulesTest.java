package dev.cogwheel.paths;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cogwheel.api.HandlerSpec;
import dev.cogwheel.api.PathReconcilerSpec;
import dev.cogwheel.reconcile.Clusters;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RulesTest {
    private static List<String> check(HandlerSpec.Rule rule, byte[] content) {
        return new RulesHandler(List.of(rule))
                .check("configs/a.yaml", content).stream()
                        .map(finding -> finding.path("id").asText() + ":"
                                + finding.path("line").asText("-") + " "
                                + finding.path("message").asText())
                        .toList();
    }

    private static List<String> cel(String expression, String content) {
        return check(
                new HandlerSpec.Rule("r", "m", null, null, expression),
                content.replace("~", "\n").getBytes(UTF_8));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            has(doc.owner)                     | owner: a                   | ``
            has(doc.owner)                     | owner: a~---~b: 1~---~c: 1 | r:3 m;r:5 m
            has(doc.owner)                     | # nothing                  | r:- m
            has(doc.owner)                     | {"owner": 1}~{"a": 1}      | r:2 m
            doc.replicas > 1.5 && doc.x == null | replicas: 2~x: null       | ``
            has(doc.on) && doc.country == 'no' | on: push~country: no       | ``
            path.startsWith('configs/') && content.lowerAscii().contains('[x') | a: [X | ``
            """)
    void celJudgesEachDocument(String expression, String content, String expected) {
        assertThat(String.join(";", cel(expression, content))).isEqualTo(expected);
    }

    @Test
    void whatCannotBeParsedOrJudgedIsAFinding() {
        assertThat(cel("has(doc.a)", "a: 1~b: ["))
                .singleElement()
                .asString()
                .startsWith("unreadable:2 The file is not YAML or JSON");
        assertThat(cel("doc.missing == 1", "a: 1"))
                .singleElement()
                .asString()
                .startsWith("r:1 m (")
                .contains("missing");
        assertThat(cel(
                        "doc.all(a, doc.all(b, doc.all(c, true)))",
                        IntStream.range(0, 1000).boxed().toList().toString()))
                .singleElement()
                .asString()
                .contains("too costly");
    }

    @Test
    void patternsReadEveryEncodingAndLineEndAlike() {
        HandlerSpec.Rule rule = new HandlerSpec.Rule("r", "m", null, ":latest$", null);
        assertThat(check(rule, "\uFEFFa: é\r\nb: x:latest\r\nc: y:latest".getBytes(StandardCharsets.UTF_16LE)))
                .containsExactly("r:2 m", "r:3 m");
        assertThat(check(new HandlerSpec.Rule("r", "m", "^owner:", null, null), "\uFEFFowner: a".getBytes(UTF_8)))
                .isEmpty();
        assertThat(check(rule, new byte[] {(byte) 0xe9}))
                .singleElement()
                .asString()
                .contains("save the file as UTF-8");
    }

    private static PathPatterns patterns(String pattern) {
        return new PathPatterns(
                Clusters.serialization().convertValue(Map.of("patterns", List.of(pattern)), PathReconcilerSpec.class));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            configs/.*          ; no capture group
            (?:a)[(](b)\\((c)   ; second capture group at position 14
            (a(?=b))            ; position 3
            (a)\\1              ; position 4
            ((?:a{100}){100})   ; more than 1000 times
            """)
    void aBadPatternIsRefusedWithItsPosition(String pattern, String message) {
        assertThatThrownBy(() -> patterns(pattern)).hasMessageContainingAll("spec.patterns[0]", message);
    }

    @Test
    void anAlternativeDoesNotEscapeTheAnchors() {
        assertThat(patterns("a|(b)").capture("ab")).isEmpty();
        assertThat(patterns("^configs/(.+)$").capture("configs/a\nb")).hasValue("a\nb");
    }

    @Test
    void aResyncSpreadsEveryKeyOnceOverItsPeriod() {
        Resync resync = new Resync(Duration.ofHours(6));
        List<String> keys =
                IntStream.range(0, 6000).mapToObj(i -> "configs/" + i + ".yaml").toList();
        Instant start = Instant.parse("2026-01-01T00:17:00Z");
        List<List<String>> hours = IntStream.range(0, 6)
                .mapToObj(hour -> keys.stream()
                        .filter(key ->
                                resync.due(key, start.plusSeconds(hour * 3600L), start.plusSeconds((hour + 1) * 3600L)))
                        .toList())
                .toList();
        assertThat(hours).allSatisfy(due -> assertThat(due).hasSizeBetween(880, 1120));
        assertThat(hours.stream().flatMap(List::stream).collect(toSet()))
                .hasSize(hours.stream().mapToInt(List::size).sum())
                .hasSize(6000);
    }
}
