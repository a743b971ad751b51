package dev.cogwheel.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.tools.Crds;
import io.fabric8.kubernetes.api.model.HasMetadata;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CrdsTest {
    static List<Class<? extends HasMetadata>> types() {
        return Crds.TYPES;
    }

    @ParameterizedTest
    @MethodSource("types")
    void theCommittedCrdIsCurrentAndSmall(Class<? extends HasMetadata> type) throws IOException {
        assertThat(Files.readString(Crds.file(type))).as("run `make crds`").isEqualTo(Crds.yaml(type));
        assertThat(Files.size(Crds.file(type))).isLessThan(100 * 1024);
    }

    @ParameterizedTest
    @MethodSource("types")
    void everyFieldIsDescribed(Class<? extends HasMetadata> type) {
        assertThat(undescribed("", Crds.tree(type).at("/spec/versions/0/schema/openAPIV3Schema")))
                .isEmpty();
    }

    private static Stream<String> undescribed(String path, JsonNode schema) {
        JsonNode fields = schema.has("items") ? schema.at("/items/properties") : schema.path("properties");
        return fields.propertyStream()
                .flatMap(field -> Stream.concat(
                        Stream.of(path + "." + field.getKey())
                                .filter(_ -> !field.getValue().has("description")),
                        undescribed(path + "." + field.getKey(), field.getValue())));
    }
}
