package dev.cogwheel.graph;

import static java.util.stream.Collectors.toSet;

import dev.cogwheel.api.GraphCondition;
import dev.cogwheel.api.Kinds;
import dev.cogwheel.text.Text;
import io.fabric8.kubernetes.api.model.HasMetadata;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which nodes to keep. All its parts must hold; an empty set asks for nothing, and one with several takes any of them. */
public record Query(
        Set<String> types, Set<String> sectors, Set<String> tags, double minStrength, Map<String, String> meta)
        implements Predicate<Node> {
    /** Every key that a node's meta can have. */
    static final List<String> META_KEYS = List.of("""
baseline commit dead_letters deposited_at errored failed findings half_life health key kind message modality \
name namespace number open passed path ready reason regressions resource restarts sha state sync total url""".split(" ", -1));

    private static final List<String> TYPES = Stream.concat(
                    Stream.of(Node.Type.values()).map(Node.Type::word),
                    Kinds.ALL.stream().map(HasMetadata::getKind))
            .toList();

    /**
     * Reads {@code type=resource&tag=a,b}.
     *
     * @throws IllegalArgumentException for a key or a type that does not exist, which would match all or nothing unnoticed
     */
    public static Query parse(String query, Map<String, String> meta) {
        Map<String, String> parts = new HashMap<>();
        for (String pair : query.split("&", -1)) {
            if (pair.isEmpty()) {
                continue;
            }
            String[] sides = pair.split("=", 2);
            if (!Set.of("type", "sector", "tag", "min_strength").contains(sides[0])
                    || sides.length < 2
                    || alternatives(sides[1]).isEmpty()) {
                throw new IllegalArgumentException(
                        "the query has '" + Text.cut(pair, 100) + "'; it " + GraphCondition.QUERY_CURE);
            }
            if (parts.put(sides[0], sides[1]) != null) {
                throw new IllegalArgumentException(
                        "the query has " + sides[0] + " twice; give it once, with commas between alternatives");
            }
        }
        Set<String> types = alternatives(parts.get("type"));
        for (String type : types) {
            if (TYPES.stream().noneMatch(type::equalsIgnoreCase)) {
                throw new IllegalArgumentException(
                        "there is no type " + Text.cut(type, 100) + "; the types are " + String.join(", ", TYPES));
            }
        }
        for (String key : meta.keySet()) {
            if (!META_KEYS.contains(key)) {
                throw new IllegalArgumentException("no node's meta has the key " + Text.cut(key, 100)
                        + "; the keys are " + String.join(", ", META_KEYS));
            }
        }
        String strength = parts.getOrDefault("min_strength", "0");
        if (!strength.matches("[0-9]{0,9}[.]?[0-9]{1,20}") || Double.parseDouble(strength) > 10) {
            throw new IllegalArgumentException("min_strength must be a number from 0 to 10");
        }
        return new Query(
                types,
                alternatives(parts.get("sector")),
                alternatives(parts.get("tag")),
                Double.parseDouble(strength),
                meta);
    }

    private static Set<String> alternatives(@Nullable String list) {
        return Stream.ofNullable(list)
                .flatMap(text -> Stream.of(text.split(",", -1)))
                .map(String::strip)
                .filter(word -> !word.isEmpty())
                .map(Text::fold)
                .collect(toSet());
    }

    @Override
    public boolean test(Node node) {
        return any(types, List.of(node.type().word(), node.sort()))
                && any(sectors, List.of(node.sector()))
                && any(tags, node.tags())
                && node.strength() >= minStrength
                && meta.entrySet().stream()
                        .allMatch(wanted -> node.meta().has(wanted.getKey())
                                && node.meta().get(wanted.getKey()).asText().equalsIgnoreCase(wanted.getValue()));
    }

    private static boolean any(Set<String> wanted, List<String> had) {
        return wanted.isEmpty() || had.stream().map(Text::fold).anyMatch(wanted::contains);
    }
}
