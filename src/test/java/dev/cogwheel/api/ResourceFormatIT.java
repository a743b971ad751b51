package dev.cogwheel.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.reconcile.Clusters;
import dev.cogwheel.testing.Samples;
import dev.cogwheel.testing.Scene;
import dev.cogwheel.testing.Stage;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each kind, with its status, as a release stored it. */
class ResourceFormatIT {
    private static final KubernetesSerialization JSON = Clusters.serialization();

    @RegisterExtension
    final Scene scene = new Scene();

    static List<Class<? extends HasMetadata>> kinds() {
        return List.of(IssueSet.class, PathReconciler.class, Experiment.class, ModalityModule.class);
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void neitherTheSchemaNorTheTypesLoseAField(Class<? extends HasMetadata> type) throws IOException {
        String kind = HasMetadata.getKind(type);
        ObjectNode sample = Samples.resource(kind);
        // The label keeps the shared operator from writing a status of its own.
        sample.putObject("metadata").put("name", "old").putObject("labels").put(Stage.OWN_OPERATOR, "true");
        String status = "{\"status\": " + sample.get("status") + "}";
        scene.kubectl(sample.toString(), "create", "--validate=strict", "-f", "-")
                .succeeded();
        scene.kubectl("", "patch", kind, "old", "--subresource=status", "--type=merge", "-p", status)
                .succeeded();

        JsonNode read = JSON.convertValue(scene.get(type, "old"), JsonNode.class);
        for (String part : List.of("spec", "status")) {
            assertHolds(read.get(part), sample.get(part), part);
        }
    }

    /** A later release may add fields, and may leave out an empty list. */
    private static void assertHolds(JsonNode read, JsonNode stored, String path) {
        if (stored.isObject()) {
            stored.forEachEntry((name, value) -> assertHolds(read.path(name), value, path + "." + name));
        } else if (stored.isArray()) {
            assertThat(read.size()).as(path).isEqualTo(stored.size());
            IntStream.range(0, stored.size()).forEach(i -> assertHolds(read.get(i), stored.get(i), path + "." + i));
        } else if (stored.isNumber()) {
            assertThat(read.decimalValue()).as(path).isEqualByComparingTo(stored.decimalValue());
            assertThat(read.isNumber()).as(path).isTrue();
        } else {
            assertThat(read).as(path).isEqualTo(stored);
        }
    }
}
