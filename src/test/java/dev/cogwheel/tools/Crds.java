package dev.cogwheel.tools;

import com.fasterxml.jackson.annotation.JsonClassDescription;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLGenerator;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.cogwheel.api.Kinds;
import dev.cogwheel.api.ModalityModule;
import io.fabric8.crdv2.generator.CustomResourceInfo;
import io.fabric8.crdv2.generator.ResolvingContext;
import io.fabric8.crdv2.generator.v1.CustomResourceHandler;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Generates the CRDs from the Java types, and adds what the generator's annotations cannot say. */
public final class Crds {
    public static final List<Class<? extends HasMetadata>> TYPES = List.copyOf(Kinds.ALL);

    private static final YAMLMapper YAML = YAMLMapper.builder()
            .disable(YAMLGenerator.Feature.WRITE_DOC_START_MARKER, YAMLGenerator.Feature.SPLIT_LINES)
            .enable(YAMLGenerator.Feature.MINIMIZE_QUOTES, YAMLGenerator.Feature.ALWAYS_QUOTE_NUMBERS_AS_STRINGS)
            .build();

    private Crds() {}

    public static void main(String[] arguments) throws IOException {
        for (Class<? extends HasMetadata> type : TYPES) {
            Files.writeString(file(type), yaml(type));
        }
    }

    public static Path file(Class<? extends HasMetadata> type) {
        return Path.of("crds", HasMetadata.getPlural(type) + ".yaml");
    }

    public static String yaml(Class<? extends HasMetadata> type) throws IOException {
        return "# Generated from the Java types by `make crds`.\n" + YAML.writeValueAsString(tree(type));
    }

    public static JsonNode tree(Class<? extends HasMetadata> type) {
        CustomResourceHandler handler = new CustomResourceHandler();
        handler.handle(CustomResourceInfo.fromClass(type), ResolvingContext.defaultResolvingContext(false));
        ObjectNode crd = new KubernetesSerialization()
                .convertValue(handler.finish().findFirst().orElseThrow().getKey(), ObjectNode.class);
        ObjectNode version = (ObjectNode) crd.at("/spec/versions/0");
        columns(version);
        ObjectNode schema = (ObjectNode) version.at("/schema/openAPIV3Schema");
        schema.put("description", type.getAnnotation(JsonClassDescription.class).value())
                .putArray("required")
                .add("spec");
        ((ObjectNode) schema.at("/properties/spec")).put("description", "What is wanted.");
        ((ObjectNode) schema.at("/properties/status")).put("description", "What the operator last saw and did.");
        // Without this, kstatus takes a resource that nobody has looked at for finished.
        ((ObjectNode) schema.at("/properties/status")).putObject("default").put("observedGeneration", -1);
        ((ObjectNode) schema.at("/properties/status/properties/conditions"))
                .put("x-kubernetes-list-type", "map")
                .putArray("x-kubernetes-list-map-keys")
                .add("type");
        if (type == ModalityModule.class) {
            schema.putArray("x-kubernetes-validations")
                    .addObject()
                    .put("rule", "self.metadata.name.matches('" + ModalityModule.NAME_PATTERN + "')")
                    .put("message", ModalityModule.NAME_CURE);
        }
        tidy(schema);
        return crd;
    }

    /** The generator gives each column {@code priority: 0}, which the server drops and Argo CD then reports as drift. */
    private static void columns(ObjectNode version) {
        JsonNode own = version.path("additionalPrinterColumns");
        ArrayNode columns = version.putArray("additionalPrinterColumns");
        column(columns, "Ready", "string", ".status.conditions[?(@.type==\"Ready\")].status");
        column(columns, "Sync", "string", ".status.sync");
        column(columns, "Health", "string", ".status.health");
        own.forEach(column -> column(
                columns,
                column.get("name").asText(),
                column.get("type").asText(),
                column.get("jsonPath").asText()));
        column(columns, "Message", "string", ".status.conditions[?(@.type==\"Ready\")].message");
        column(columns, "Age", "date", ".metadata.creationTimestamp");
    }

    private static void column(ArrayNode columns, String name, String type, String path) {
        columns.addObject().put("name", name).put("type", type).put("jsonPath", path);
    }

    private static void tidy(ObjectNode schema) {
        // A rule on a record component comes out twice, which server-side apply refuses.
        if (schema.has("x-kubernetes-validations")) {
            List<JsonNode> rules = schema.get("x-kubernetes-validations")
                    .valueStream()
                    .distinct()
                    .toList();
            schema.putArray("x-kubernetes-validations").addAll(rules);
        }
        if (schema.path("type").asText().equals("integer")) {
            // Whatever the schema admits must fit in its Java type.
            schema.put("minimum", schema.path("minimum").asLong(0))
                    .put("maximum", schema.path("maximum").asLong(Integer.MAX_VALUE));
        }
        for (String bound : List.of("minimum", "maximum")) {
            // The server stores 2.0 as 2, and Git must say what it stores.
            if (schema.path(bound).canConvertToExactIntegral()) {
                schema.put(bound, schema.get(bound).asLong());
            }
        }
        Stream.concat(
                        schema.path("properties").valueStream(),
                        Stream.of(schema.path("items"), schema.path("additionalProperties")))
                .filter(JsonNode::isObject)
                .forEach(child -> tidy((ObjectNode) child));
    }
}
