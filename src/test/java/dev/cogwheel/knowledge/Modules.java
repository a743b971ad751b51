package dev.cogwheel.knowledge;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.ConfigMapBuilder;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Modules for tests, as ConfigMaps. */
final class Modules {
    private Modules() {}

    static ConfigMap withFiles(String name, Map<String, String> files) {
        return new ConfigMapBuilder()
                .withNewMetadata()
                .withName(name)
                .endMetadata()
                .addToData(Manifest.FILE, "{\"name\": \"" + name + "\"}")
                .addToData(files)
                .build();
    }

    static ConfigMap withPage(String name, String markdown) {
        return withFiles(name, Map.of("page.md", markdown));
    }

    static Library library(ConfigMap... modules) {
        return Library.load(List.of(), List.of(modules));
    }

    /** The problem of each module that has one, by name. */
    static Map<String, String> problems(Library library) {
        return library.modules()
                .valueStream()
                .filter(module -> !module.path("active").asBoolean())
                .collect(Collectors.toMap(
                        module -> module.path("name").asText(),
                        module -> module.path("problem").asText()));
    }

    static String expertise(Library library, String task) {
        return new Session(6000).ask(library, task).path("expertise").asText();
    }
}
