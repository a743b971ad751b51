package dev.cogwheel.knowledge;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.fabric8.kubernetes.api.model.ConfigMap;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The built-in manual and the user's modules at one moment. It never changes, so threads can share it. */
public final class Library {
    /** Marks a ConfigMap as a module, whatever its value. */
    public static final String LABEL = "cogwheel.dev/knowledge";

    static final String MANUAL_NAME = "cogwheel";
    private static final Source MANUAL = Source.manual();

    /** What a chunk costs beside its text, in characters. */
    private static final int CHUNK_WEIGHT = 200;

    /** Several are kept, because callers with different rights see different ConfigMaps. */
    private static final Cache<List<Source>, Library> RECENT = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(Limits.LIBRARY_CHARACTERS + (1L << 20) + (long) Limits.LIBRARY_CHUNKS * CHUNK_WEIGHT)
            .<List<Source>, Library>weigher((sources, library) ->
                    sources.stream().mapToInt(Source::characters).sum()
                            + CHUNK_WEIGHT
                                    * library.modules.stream()
                                            .mapToInt(module -> module.chunks().size())
                                            .sum())
            .build();

    private final List<KnowledgeModule> modules;
    private final List<String> inactive;
    private @Nullable Index index;

    private Library(List<Source> sources) {
        List<KnowledgeModule> read = new ArrayList<>();
        Map<String, String> origins = new HashMap<>();
        int chunks = 0;
        for (Source source : sources) {
            KnowledgeModule module = KnowledgeModule.of(source);
            if (chunks + module.chunks().size() > Limits.LIBRARY_CHUNKS) {
                module = module.refused(
                        "with it the modules pass the limit of " + Limits.LIBRARY_CHUNKS + " chunks in all");
            }
            String first = module.active() ? origins.putIfAbsent(module.name(), module.origin()) : null;
            read.add(
                    first == null
                            ? module
                            : module.refused("its name is taken (" + first + "); rename it in " + Manifest.FILE));
            chunks += read.getLast().chunks().size();
        }
        modules = Requirements.honour(read);
        inactive = IntStream.range(0, modules.size())
                .filter(i -> !modules.get(i).active() && !sources.get(i).isEmpty())
                .mapToObj(i -> modules.get(i).name())
                .toList();
    }

    /**
     * Reads the files afresh, and parses and indexes them only if their text changed. What cannot be loaded, a folder
     * that does not exist included, is listed by {@link #modules()} with its problem.
     *
     * @param folders each a module, or a folder of modules
     * @param configMaps those that carry {@link #LABEL}
     */
    public static Library load(List<Path> folders, List<ConfigMap> configMaps) {
        List<Supplier<Source>> found = new ArrayList<>();
        folders.stream()
                .flatMap(folder -> Folders.modulesIn(folder.toAbsolutePath().normalize()).stream())
                .distinct()
                .forEach(folder -> found.add(() -> Folders.read(folder)));
        configMaps.stream()
                .sorted(Comparator.comparing(map -> map.getMetadata().getNamespace() + "/"
                        + map.getMetadata().getName()))
                .forEach(map -> found.add(() -> Source.of(map)));
        return RECENT.get(withinLimits(found), Library::new);
    }

    private static List<Source> withinLimits(List<Supplier<Source>> found) {
        List<Source> sources = new ArrayList<>(List.of(MANUAL));
        int characters = 0;
        for (Supplier<Source> next : found) {
            Source source = next.get();
            if (sources.size() > Limits.MODULES) {
                String problem = "the limit is %d modules, so it and %d more were left out"
                        .formatted(Limits.MODULES, found.size() - sources.size());
                sources.add(Source.broken(source.origin(), source.label(), problem));
                break;
            }
            if (characters + source.characters() > Limits.LIBRARY_CHARACTERS) {
                String problem =
                        "with it the modules pass the limit of " + (Limits.LIBRARY_CHARACTERS >> 20) + " MiB in all";
                source = Source.broken(source.origin(), source.label(), problem);
            }
            characters += source.characters();
            sources.add(source);
        }
        return sources;
    }

    /** Each module's name, version, description, capabilities, requires, chunks, source, active, and problem if any. */
    public ArrayNode modules() {
        return JsonNodeFactory.instance
                .arrayNode()
                .addAll(modules.stream().map(KnowledgeModule::json).toList());
    }

    /** The names of the modules that are not active. A folder with no manifest, such as one of Terraform's, is none. */
    public List<String> inactive() {
        return inactive;
    }

    /** Whether these ConfigMaps alone pass what a library holds, so that reading more would only fill the heap. */
    public static boolean overfilledBy(List<ConfigMap> configMaps) {
        return configMaps.size() > Limits.MODULES
                || configMaps.stream()
                                .flatMap(map -> Stream.concat(
                                        Stream.ofNullable(map.getData()), Stream.ofNullable(map.getBinaryData())))
                                .flatMap(entries -> entries.values().stream())
                                .mapToLong(String::length)
                                .sum()
                        > Limits.LIBRARY_CHARACTERS;
    }

    List<Chunk> rank(String task) {
        return index().rank(task);
    }

    /** Lucene is loaded by the first question, and by nothing else. */
    private synchronized Index index() {
        if (index == null) {
            index = new Index(modules);
        }
        return index;
    }
}
