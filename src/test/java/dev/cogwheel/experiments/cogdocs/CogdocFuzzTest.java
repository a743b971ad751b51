package dev.cogwheel.experiments.cogdocs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

class CogdocFuzzTest {
    /** A form feed parts the files. Each experiment resolves or is refused by its file's name, however it was saved. */
    @FuzzTest
    void folder(byte[] input) {
        List<String> texts = List.of(
                Text.unixLines(new String(input, UTF_8)).replace("\uFEFF", "").split("\f", 8));

        assertThat(outcomes(texts, text -> text.replace("\n", "\r\n").getBytes(StandardCharsets.UTF_16)))
                .isEqualTo(outcomes(texts, text -> text.getBytes(UTF_8)));
    }

    private static List<String> outcomes(List<String> texts, Function<String, byte[]> save) {
        Map<String, Cogdoc> files = new HashMap<>();
        texts.forEach(text -> files.put(files.size() + Cogdoc.SUFFIX, Cogdoc.read(save.apply(text))));
        Cogdocs cogdocs = new Cogdocs(files);
        List<String> outcomes = new ArrayList<>();
        cogdocs.unreadable().forEach(problem -> outcomes.add(problem.toString()));
        for (String id : cogdocs.experimentIds()) {
            try {
                Cogdocs.Declared declared = cogdocs.experiment(id);
                assertThat(declared.fields().path("tasks"))
                        .isNotEmpty()
                        .allMatch(task -> !task.path("rubric").isEmpty()
                                && !task.path("prompt").asText().isBlank());
                outcomes.add(declared.toString());
            } catch (UnreadableException e) {
                assertThat(e).hasMessageContaining(Cogdoc.SUFFIX + ":");
                outcomes.add(e.getMessage());
            }
        }
        return outcomes;
    }
}
