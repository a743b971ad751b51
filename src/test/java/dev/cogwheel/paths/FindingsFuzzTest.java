package dev.cogwheel.paths;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.store.MemoryTable;
import dev.cogwheel.text.Documents;
import dev.cogwheel.text.Sarif;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import java.util.List;
import java.util.function.Supplier;

class FindingsFuzzTest {
    /** A handler's list, or a SARIF log. */
    @FuzzTest
    void reply(byte[] input) {
        check(() -> Documents.readJson(Text.decode(input)).stream()
                .flatMap(value -> (Sarif.isLog(value) ? Sarif.findings(value) : Findings.of(value)).stream())
                .toList());
    }

    @FuzzTest
    void jobOutput(byte[] input) {
        check(() -> JobOutput.read(new String(input, UTF_8)).orElse(List.of()));
    }

    /** Findings are refused, or all are counted in items that have a key each and come back from the store as they went in. */
    private static void check(Supplier<List<ObjectNode>> reading) {
        List<ObjectNode> findings;
        List<ObjectNode> items;
        try {
            findings = reading.get();
            items = Findings.grouped(findings);
        } catch (UnreadableException e) {
            assertThat(e).message().isNotBlank();
            return;
        }
        assertThat(items.stream().mapToInt(item -> item.get("count").asInt()).sum())
                .isEqualTo(findings.size());
        assertThat(items.stream().map(item -> item.get("id").asText()))
                .doesNotHaveDuplicates()
                .noneMatch(String::isBlank);

        PathState state = new PathState(new MemoryTable());
        state.found("key", "commit", items);
        assertThat(state.result("key").map(result -> result.items().get()).orElse(List.of()))
                .isEqualTo(items);
    }
}
