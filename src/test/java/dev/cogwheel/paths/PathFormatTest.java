package dev.cogwheel.paths;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cogwheel.api.PathReconciler;
import dev.cogwheel.queue.KeyState;
import dev.cogwheel.queue.WorkQueue;
import dev.cogwheel.reconcile.Action;
import dev.cogwheel.reconcile.Clusters;
import dev.cogwheel.store.PlantedTable;
import dev.cogwheel.store.Table;
import dev.cogwheel.testing.Samples;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The sample's handler had a finding for a.yaml, rejected b.yaml, failed on c.yaml, and passed d/e.yaml. */
class PathFormatTest {
    private final Table table = PlantedTable.read(Samples.table("paths"));

    PathFormatTest() throws IOException {}

    @Test
    void theTreeAndTheFindingsOpen() throws IOException {
        PathReconciler stored =
                Clusters.serialization().convertValue(Samples.resource("PathReconciler"), PathReconciler.class);
        PathPatterns patterns = new PathPatterns(stored.getSpec());
        PathState state = new PathState(table);
        state.index(patterns);

        assertThat(state.fact(PathState.Fact.COMMIT)).hasValue(stored.status().commit);
        assertThat(state.fact(PathState.Fact.PATTERNS)).as("no new scan").hasValue(patterns.digest());
        assertThat(state.keys()).containsExactlyInAnyOrder("a.yaml", "b.yaml", "c.yaml", "d/e.yaml");
        assertThat(state.result("a.yaml").orElseThrow().items().get())
                .singleElement()
                .asString()
                .contains("Pin it.");
        assertThat(state.rejections().map(Map.Entry::getKey)).containsExactly("b.yaml");
    }

    @Test
    void theQueueOpens() {
        assertThat(WorkQueue.stored(table)).singleElement().satisfies(key -> {
            assertThat(List.of(key.key(), key.phase(), key.attempts()))
                    .containsExactly("c.yaml", KeyState.Phase.DEAD_LETTER, 1);
            assertThat(key.lastError()).contains("503");
        });
    }

    @Test
    void aRequestOpens() throws IOException {
        assertThat(requests(Samples.text("queue-request.json")))
                .containsExactly(new QueueRequest("queue.cogwheel.dev/x", List.of("a.yaml"), 7, true));
    }

    @Test
    void laterVersionsAreRefused() throws IOException {
        assertThat(requests(Samples.text("queue-request.json").replace("\"version\":1", "\"version\":2")))
                .extracting(Action::verb)
                .containsExactly(Action.Verb.SKIP);
        table.put("q/c.yaml", table.get("q/c.yaml").orElseThrow().replaceFirst("1", "2"));
        assertThatThrownBy(() -> WorkQueue.stored(table)).hasMessageContaining("upgrade");
        table.put("m/version", "2");
        assertThatThrownBy(() -> new PathState(table)).hasMessageContaining("upgrade");
    }

    private static List<Action> requests(String annotation) {
        PathReconciler reconciler = new PathReconciler();
        reconciler.getMetadata().setAnnotations(Map.of("queue.cogwheel.dev/x", annotation));
        return QueueRequest.on(reconciler);
    }
}
