package dev.cogwheel.testing;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.reconcile.Clusters;
import dev.cogwheel.text.Documents;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What release 1 stored, as it wrote it. */
public final class Samples {
    private static final KubernetesSerialization JSON = Clusters.serialization();

    private Samples() {}

    public static Path file(String name) {
        return Path.of("src/test/resources/formats/1", name);
    }

    public static String text(String name) throws IOException {
        return Files.readString(file(name));
    }

    public static ObjectNode resource(String kind) throws IOException {
        return (ObjectNode) Documents.readJson(text(kind + ".json")).getFirst();
    }

    public static List<ConfigMap> table(String name) throws IOException {
        return Documents.readJson(text(name + "-table.json")).stream()
                .map(map -> JSON.convertValue(map, ConfigMap.class))
                .toList();
    }

    /** Creates the sample of a kind, suspended so that no operator looks at it yet. */
    public static void restore(Scene scene, String kind) throws IOException {
        ObjectNode sample = resource(kind);
        String name = sample.at("/metadata/name").asText();
        scene.apply(scene.manifest(kind, name, sample.get("spec").toString(), "suspend: true"));
    }
}
