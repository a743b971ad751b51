package dev.cogwheel.knowledge;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.text.Documents;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import io.fabric8.kubernetes.api.model.ConfigMap;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A module's files as they are now, or why they could not be read. Equal sources make equal libraries.
 *
 * @param origin where it is, for people
 * @param label what to call it if its manifest cannot say
 */
record Source(
        String origin,
        String label,
        SortedMap<String, String> files,
        @Nullable String problem) {
    static Source broken(String origin, String label, String problem) {
        return new Source(origin, label, new TreeMap<>(), problem);
    }

    static boolean wanted(String file) {
        String name = Text.fold(file);
        return file.equals(Manifest.FILE) || name.endsWith(".md") || name.endsWith(".markdown");
    }

    static Source of(ConfigMap configMap) {
        String name = configMap.getMetadata().getName();
        String namespace = configMap.getMetadata().getNamespace();
        String origin = "ConfigMap " + (namespace == null ? "" : namespace + "/") + name;
        Collector files = new Collector();
        try {
            Objects.requireNonNullElse(configMap.getData(), Map.<String, String>of())
                    .forEach((key, text) -> files.add(key, text.getBytes(UTF_8)));
            // kubectl puts a file here when it is not UTF-8.
            Objects.requireNonNullElse(configMap.getBinaryData(), Map.<String, String>of())
                    .forEach((key, base64) ->
                            files.add(key, Base64.getMimeDecoder().decode(base64)));
            return files.source(origin, name);
        } catch (UnreadableException e) {
            return broken(origin, name, String.valueOf(e.getMessage()));
        }
    }

    /** docs/*.md, which the build puts on the class path. */
    static Source manual() {
        Collector files = new Collector();
        byte[] manifest = resource(Manifest.FILE);
        files.add(Manifest.FILE, manifest);
        for (JsonNode page :
                Documents.readJson(Text.decode(manifest)).getFirst().path("pages")) {
            files.add(page.asText(), resource(page.asText()));
        }
        return files.source("built-in", "cogwheel");
    }

    private static byte[] resource(String name) {
        try (InputStream input = Source.class.getResourceAsStream("/manual/" + name)) {
            return Objects.requireNonNull(input, "the build left out manual/" + name)
                    .readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    boolean isEmpty() {
        return files.isEmpty() && problem == null;
    }

    int characters() {
        return files.values().stream().mapToInt(String::length).sum();
    }

    /** Decodes the files of one module, within its limits. */
    static final class Collector {
        private final SortedMap<String, String> files = new TreeMap<>();
        private long bytes;

        void add(String name, byte[] content) {
            if (!wanted(name)) {
                return;
            }
            bytes += content.length;
            if (bytes > Limits.MODULE_BYTES || files.size() >= Limits.MODULE_FILES) {
                throw new UnreadableException("it passes the limit of %d files or %d MiB; split it into several modules"
                        .formatted(Limits.MODULE_FILES, Limits.MODULE_BYTES >> 20));
            }
            try {
                files.put(name, Text.decode(content));
            } catch (UnreadableException e) {
                throw new UnreadableException(name + ": " + e.getMessage());
            }
        }

        Source source(String origin, String label) {
            return new Source(origin, label, files, null);
        }
    }
}
