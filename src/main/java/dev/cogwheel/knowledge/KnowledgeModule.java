package dev.cogwheel.knowledge;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.text.UnreadableException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A module that is active, or that has a problem and no chunks. */
record KnowledgeModule(
        Manifest manifest,
        String origin,
        List<Chunk> chunks,
        @Nullable String problem) {
    static KnowledgeModule of(Source source) {
        Manifest manifest = Manifest.unknown(source.label());
        try {
            String text = source.files().get(Manifest.FILE);
            if (text == null) {
                throw new UnreadableException(Objects.requireNonNullElse(
                        source.problem(), "it has no " + Manifest.FILE + "; `cogwheel create NAME` writes one"));
            }
            manifest = Manifest.read(text);
            return new KnowledgeModule(manifest, source.origin(), chunks(manifest.name(), source), null);
        } catch (UnreadableException e) {
            return new KnowledgeModule(manifest, source.origin(), List.of(), String.valueOf(e.getMessage()));
        }
    }

    private static List<Chunk> chunks(String name, Source source) {
        List<Chunk> chunks = new ArrayList<>();
        source.files().forEach((file, text) -> {
            if (!file.equals(Manifest.FILE)) {
                chunks.addAll(Markdown.chunks(name, file, text));
            }
            if (chunks.size() > Limits.MODULE_CHUNKS) {
                throw new UnreadableException("it has more than the limit of " + Limits.MODULE_CHUNKS
                        + " chunks; split it into several modules");
            }
        });
        return List.copyOf(chunks);
    }

    String name() {
        return manifest.name();
    }

    boolean active() {
        return problem == null;
    }

    KnowledgeModule refused(String why) {
        return new KnowledgeModule(manifest, origin, List.of(), why);
    }

    ObjectNode json() {
        ObjectNode json = manifest.json()
                .put("chunks", chunks.size())
                .put("source", origin)
                .put("active", active());
        return problem == null ? json : json.put("problem", problem);
    }
}
