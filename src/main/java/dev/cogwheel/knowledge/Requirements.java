package dev.cogwheel.knowledge;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Leaves a module active only if all that it requires is, directly or not. */
final class Requirements {
    private final Map<String, KnowledgeModule> byName = new HashMap<>();
    private final Map<String, KnowledgeModule> settled = new HashMap<>();
    private final List<String> trail = new ArrayList<>();

    private Requirements(List<KnowledgeModule> modules) {
        modules.stream().filter(KnowledgeModule::active).forEach(module -> byName.put(module.name(), module));
        modules.forEach(module -> byName.putIfAbsent(module.name(), module));
    }

    /** No two active modules may share a name. */
    static List<KnowledgeModule> honour(List<KnowledgeModule> modules) {
        Requirements requirements = new Requirements(modules);
        return modules.stream().map(requirements::settle).toList();
    }

    private KnowledgeModule settle(KnowledgeModule module) {
        if (!module.active()) {
            return module;
        }
        if (!settled.containsKey(module.name())) {
            trail.add(module.name());
            for (String required : module.manifest().requires()) {
                follow(required).ifPresent(problem -> settled.putIfAbsent(module.name(), module.refused(problem)));
            }
            trail.removeLast();
        }
        return settled.computeIfAbsent(module.name(), _ -> module);
    }

    private Optional<String> follow(String name) {
        KnowledgeModule required = byName.getOrDefault(name, byName.get(Manifest.PREFIX + name));
        if (required == null) {
            return Optional.of("it requires " + name + ", which is missing; add that module");
        }
        int start = trail.indexOf(required.name());
        if (start >= 0) {
            List<String> cycle = trail.subList(start, trail.size());
            String problem = "requires forms a cycle: " + String.join(" -> ", cycle) + " -> " + required.name();
            cycle.forEach(member -> settled.putIfAbsent(
                    member, Objects.requireNonNull(byName.get(member)).refused(problem)));
            return Optional.of(problem);
        }
        return settle(required).active()
                ? Optional.empty()
                : Optional.of("it requires " + name + ", which is not active");
    }
}
