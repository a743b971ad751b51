package dev.cogwheel.plan;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.Durations;
import dev.cogwheel.api.Kinds;
import dev.cogwheel.api.Names;
import dev.cogwheel.api.ResourceRef;
import dev.cogwheel.reconcile.Clusters;
import dev.cogwheel.reconcile.Entries;
import dev.cogwheel.text.Documents;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The Cogwheel resources, Secrets and ConfigMaps in some files. Other kinds are passed over. */
public final class Manifests {

    private static final Pattern EXTENSION = Pattern.compile("(?i).*\\.(yaml|yml|json)");

    private final KubernetesSerialization json = Clusters.serialization();
    private final Schemas schemas = new Schemas();
    private final Supplier<String> defaultNamespace;
    private final Map<ResourceRef, CogwheelResource<?, ?>> resources = new LinkedHashMap<>();
    private final Map<ResourceRef, JsonNode> documents = new HashMap<>();
    private final Map<ResourceRef, Map<String, byte[]>> entries = new HashMap<>();

    /** Each source is a file, a folder of files, or {@code -} for standard input. */
    public Manifests(List<Path> sources, Supplier<String> defaultNamespace) {
        this.defaultNamespace = defaultNamespace;
        for (Path source : sources) {
            files(source).forEach(this::read);
        }
    }

    /** Manifests that are given as text, so that no file is read. */
    public static Manifests of(String text, Supplier<String> defaultNamespace) {
        Manifests manifests = new Manifests(List.of(), defaultNamespace);
        manifests.read(text.getBytes(UTF_8));
        return manifests;
    }

    public List<ResourceRef> secrets() {
        return entries.keySet().stream()
                .filter(ref -> ref.kind().equals("Secret"))
                .toList();
    }

    public List<CogwheelResource<?, ?>> resources() {
        return List.copyOf(resources.values());
    }

    /** Refuses what an API server would. A command that needs no cluster, such as {@code run -f}, asks for less. */
    void requireAdmissible() {
        resources.forEach((ref, resource) ->
                refuse(ref, Admission.problems(schemas.of(resource.getClass()), requireNonNull(documents.get(ref)))));
    }

    private static void refuse(ResourceRef ref, List<String> problems) {
        if (!problems.isEmpty()) {
            throw new UnreadableException(
                    ref + ": " + problems.stream().limit(10).collect(joining("; ")));
        }
    }

    /** The entries of a Secret or a ConfigMap. */
    Optional<Map<String, byte[]>> entries(String kind, String namespace, String name) {
        return Optional.ofNullable(entries.get(new ResourceRef(kind, namespace, name)));
    }

    private static List<Path> files(Path source) {
        if (!Files.isDirectory(source)) {
            return List.of(source);
        }
        try (Stream<Path> files = Files.list(source)) {
            return files.filter(file -> Files.isRegularFile(file)
                            && EXTENSION.matcher(file.toString()).matches())
                    .sorted()
                    .toList();
        } catch (IOException _) {
            throw new UnreadableException(source + ": the folder cannot be listed");
        }
    }

    private void read(Path file) {
        try (InputStream input = file.toString().equals("-") ? System.in : Files.newInputStream(file)) {
            read(input.readNBytes(Documents.MAX_CHARACTERS + 1));
        } catch (IOException e) {
            throw new UnreadableException(
                    file + (e instanceof NoSuchFileException ? ": no such file" : ": it cannot be read"));
        } catch (UnreadableException e) {
            throw new UnreadableException(file + ": " + e.getMessage());
        }
    }

    private void read(byte[] content) {
        if (content.length > Documents.MAX_CHARACTERS) {
            throw new UnreadableException("it is longer than the limit of 16 MiB");
        }
        Documents.read(Text.decode(content), Documents.Dialect.KUBECTL).forEach(this::add);
    }

    private void add(JsonNode document) {
        String apiVersion = document.path("apiVersion").asText();
        String kind = document.path("kind").asText();
        if (apiVersion.isEmpty() || kind.isEmpty()) {
            throw new UnreadableException("a document has no apiVersion or no kind");
        }
        if (kind.endsWith("List")) {
            document.path("items").forEach(this::add);
        } else if (Text.fold(apiVersion).startsWith(Names.GROUP)) {
            addResource(document, apiVersion, ref(document, kind));
        } else if (kind.equals("Secret") || kind.equals("ConfigMap")) {
            addEntries(document, ref(document, kind));
        }
    }

    private ResourceRef ref(JsonNode document, String kind) {
        String name = document.at("/metadata/name").asText();
        if (name.isEmpty()) {
            throw new UnreadableException("a " + kind + " has no metadata.name");
        }
        String namespace = document.at("/metadata/namespace").asText("");
        return new ResourceRef(kind, namespace.isEmpty() ? defaultNamespace.get() : namespace, name);
    }

    private void addEntries(JsonNode document, ResourceRef ref) {
        try {
            entries.put(
                    ref,
                    ref.kind().equals("Secret")
                            ? Entries.of(json.convertValue(document, Secret.class))
                            : Entries.of(json.convertValue(document, ConfigMap.class)));
        } catch (IllegalArgumentException _) {
            // The parser's message might quote a secret.
            throw new UnreadableException(ref + ": each entry must be text, in base64 where Kubernetes asks for it");
        }
    }

    private void addResource(JsonNode document, String apiVersion, ResourceRef ref) {
        Class<? extends CogwheelResource<?, ?>> type = Kinds.ALL.stream()
                .filter(known -> HasMetadata.getKind(known).equals(ref.kind())
                        && HasMetadata.getApiVersion(known).equals(apiVersion))
                .findFirst()
                .orElseThrow(() -> new UnreadableException(
                        apiVersion + " " + ref.kind() + " is unknown; " + Names.GROUP + "/" + Names.VERSION + " has "
                                + Kinds.ALL.stream().map(HasMetadata::getKind).collect(joining(", "))));
        refuse(ref, schemas.problems(type, document));
        CogwheelResource<?, ?> resource;
        try {
            resource = json.convertValue(document, type);
        } catch (IllegalArgumentException _) {
            throw new UnreadableException(ref + ": its metadata or status is malformed");
        }
        if (Durations.parse(resource.getSpec().interval()).isEmpty()) {
            throw new UnreadableException(ref + ": spec.interval " + Durations.CURE);
        }
        resource.getMetadata().setNamespace(ref.namespace());
        documents.put(ref, document);
        if (resources.put(ref, resource) != null) {
            throw new UnreadableException(ref + " is given twice");
        }
    }
}
