package dev.cogwheel.paths;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cogwheel.text.UnreadableException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JobOutputTest {
    private static String ids(String log) {
        return JobOutput.read(log.replace("~", "\n"))
                .map(findings -> findings.stream()
                        .map(finding -> finding.path("id").asText())
                        .toList()
                        .toString())
                .orElse("nothing");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            all good                                                        | nothing
            []                                                              | []
            [warn] slow~{"id": "a"}~{"level": "info"}~{"id": 2}~2 problems  | [a, 2]
            [~  {~    "id": "a",~warning: from stderr~    "line": 3~  }~]   | [a]
            {'python': 1}~{"findings": [{"id": "a"}]}                       | [a]
            {"version": "2.1.0", "runs": [{"results": [{"ruleId": "a"}]}]}  | [a]
            """)
    void findingsAreFoundAmongOtherLines(String log, String expected) {
        assertThat(ids(log)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[{\"id\": \"a\"},",
                "[~{\"id\": \"a\"},~{\"id\": \"b\"}",
                "[~{\"id\": \"a\"}",
                "{\"id\": \"a\"}~{\"id\": \"b",
                "[{\"rule\": \"a\"}]",
                "{~\"version\": \"2.1.0\",~\"runs\": [~{"
            })
    void findingsThatAreCutOffAreAnError(String log) {
        assertThatThrownBy(() -> ids(log)).isInstanceOf(UnreadableException.class);
    }
}
