package dev.cogwheel.issues;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.GitHubTarget;
import dev.cogwheel.github.GitHubClient;
import dev.cogwheel.github.Issue;
import dev.cogwheel.github.IssuesApi;
import dev.cogwheel.github.RepositoryName;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.text.GoJson;
import java.net.URI;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes the IssueSets that would adopt a repository's open issues and, where it can, change nothing in them. */
public final class Exporter {
    private record Source(Issue issue, String text, ObjectNode data) {}

    private final GitHubTarget target;
    private final String identity;
    private final List<String> key;
    private final Templates templates = new Templates();

    /** With no key given, the first field that tells all items apart is taken. */
    public Exporter(GitHubTarget target, String identity, List<String> key) {
        this.target = target;
        this.identity = identity;
        this.key = key;
    }

    /** One spec for each ownership label, or for the given path alone. */
    public SortedMap<String, ObjectNode> specs(GitHubClient client, @Nullable String onlyPath) {
        new Ownership(identity, "").checked();
        IssuesApi api = new IssuesApi(client, client.repository(RepositoryName.of(target)));
        List<Source> sources = new ArrayList<>();
        Optional<URI> next = Optional.of(api.everything());
        while (next.isPresent()) {
            IssuesApi.Page page = api.page(next.get(), null).orElseThrow();
            for (Issue issue : page.issues()) {
                IssueBody body = IssueBody.parse(issue.content().body(), identity);
                body.data()
                        .filter(_ -> issue.content().open())
                        .ifPresent(data ->
                                sources.add(new Source(issue, body.text().orElse(""), data)));
            }
            next = page.next();
        }
        SortedMap<String, List<Source>> byPath = new TreeMap<>();
        for (Source source : sources) {
            Optional<String> path = onlyPath == null
                    ? path(source)
                    : Optional.of(onlyPath).filter(given -> new Ownership(identity, given).labels(source.issue()));
            path.ifPresent(found ->
                    byPath.computeIfAbsent(found, _ -> new ArrayList<>()).add(source));
        }
        SortedMap<String, ObjectNode> specs = new TreeMap<>();
        byPath.forEach((path, issues) -> specs.put(path, spec(new Ownership(identity, path), issues)));
        return specs;
    }

    /** A hashed label gives its hash as the path, which makes the same label again. */
    private Optional<String> path(Source source) {
        String prefix = identity + ":";
        List<String> paths = source.issue().content().labels().stream()
                .filter(label -> label.startsWith(prefix))
                .map(label -> label.substring(prefix.length()))
                .toList();
        Optional<Marker> marker =
                IssueBody.parse(source.issue().content().body(), identity).marker();
        if (marker.isPresent()) {
            return paths.stream()
                    .filter(path -> new Ownership(identity, path)
                            .owner()
                            .equals(marker.get().owner()))
                    .findFirst();
        }
        // The Go issuemanager gives its template labels the same prefix. They tend to have a colon, and to be shorter.
        return paths.stream()
                .min(Comparator.comparing((String path) -> path.contains(":"))
                        .thenComparingInt(path -> -path.length()));
    }

    private ObjectNode spec(Ownership ownership, List<Source> all) {
        ItemKey itemKey = new ItemKey(key.isEmpty() ? guessKey(all) : key);
        Map<String, Source> byKey = new LinkedHashMap<>();
        for (Source source : all) {
            byKey.putIfAbsent(
                    itemKey.of(source.data())
                            .orElseThrow(() -> new Failure.Terminal(
                                    "InvalidItem",
                                    "the data of #" + source.issue().number() + " lacks the key field "
                                            + itemKey.missing(source.data()).orElse("") + "; choose another --key")),
                    source);
        }
        List<Source> sources = List.copyOf(byKey.values());
        ObjectNode spec = JsonNodeFactory.instance.objectNode();
        spec.putObject("github")
                .put("repository", target.repository())
                .putObject("secretRef")
                .put("name", target.secretRef().name());
        spec.put("identity", identity).put("path", ownership.path());
        itemKey.fields().forEach(spec.putArray("key")::add);
        ObjectNode template = spec.putObject("template");
        template.put(
                "title", template(sources, source -> source.issue().content().title(), "issueTitle"));
        template.put("body", template(sources, Source::text, "issueBody"));
        int most = sources.stream()
                .mapToInt(source -> labels(source, ownership).size())
                .max()
                .orElse(0);
        for (int i = 0; i < most; i++) {
            int position = i;
            template.withArrayProperty("labels")
                    .add(template(
                            sources,
                            source -> labels(source, ownership).stream()
                                    .skip(position)
                                    .findFirst()
                                    .orElse(""),
                            "issueLabel" + (i + 1)));
        }
        if (sources.size() > 25) {
            spec.put("maxIssues", sources.size());
        }
        spec.putArray("items").addAll(sources.stream().map(Source::data).toList());
        return spec;
    }

    /** The labels that adoption would remove unless the spec asked for them. People's own need no mention. */
    private List<String> labels(Source source, Ownership ownership) {
        Issue.Content content = source.issue().content();
        return new Composer(ownership, new ItemKey(key))
                .lastLabels(content, IssueBody.parse(content.body(), identity)).stream()
                        .filter(label -> !label.equalsIgnoreCase(ownership.label())
                                && !label.equalsIgnoreCase(ownership.goLabel()))
                        .toList();
    }

    private static List<String> guessKey(List<Source> sources) {
        List<String> fields = sources.getFirst()
                .data()
                .propertyStream()
                .map(Map.Entry::getKey)
                .filter(field -> sources.stream()
                        .allMatch(source ->
                                new ItemKey(List.of(field)).of(source.data()).isPresent()))
                .toList();
        Predicate<String> unique = field -> sources.stream()
                        .map(source -> source.data().get(field))
                        .distinct()
                        .count()
                == sources.size();
        return fields.stream()
                .filter(field -> field.equalsIgnoreCase("id"))
                .findFirst()
                .or(() -> fields.stream().filter(unique).findFirst())
                .map(List::of)
                .orElse(fields.isEmpty() ? List.of("id") : fields);
    }

    /** A template that gives every issue its present text. Where none is found, the text moves into the items. */
    private String template(List<Source> sources, Function<Source, String> text, String fallbackField) {
        Optional<String> found = sources.stream()
                .limit(5)
                .flatMap(source -> Stream.of(
                        generalised(text.apply(source), source.data(), _ -> true),
                        generalised(text.apply(source), source.data(), field -> varies(sources, field))))
                .filter(candidate ->
                        sources.stream().allMatch(source -> gives(candidate, source.data(), text.apply(source))))
                .findFirst();
        if (found.isEmpty()) {
            sources.forEach(source -> source.data().put(fallbackField, text.apply(source)));
        }
        return found.orElse("{{" + fallbackField + "}}");
    }

    private static boolean varies(List<Source> sources, String field) {
        return sources.stream()
                        .map(source -> source.data().path(field))
                        .distinct()
                        .count()
                > 1;
    }

    private boolean gives(String template, ObjectNode data, String text) {
        try {
            return templates.render(template, data, InertText::value).equals(text);
        } catch (Templates.Mistake _) {
            return false;
        }
    }

    /** The text with each whole-word value of the item replaced by its field. */
    private static String generalised(String text, ObjectNode data, Predicate<String> usable) {
        Map<String, String> fields = new TreeMap<>(
                Comparator.comparingInt(String::length).reversed().thenComparing(Comparator.naturalOrder()));
        data.forEachEntry((field, value) -> {
            if (value.isValueNode()
                    && !value.asText("").isBlank()
                    && field.matches("[A-Za-z_]\\w*")
                    && usable.test(field)) {
                fields.putIfAbsent(InertText.value(GoJson.scalar(value)), field);
            }
        });
        String values = fields.keySet().stream().map(Pattern::quote).collect(joining("|"));
        return fields.isEmpty()
                ? text
                : Pattern.compile("(?<![\\pL\\pN])(?:" + values + ")(?![\\pL\\pN])")
                        .matcher(text)
                        .replaceAll(value -> "{{" + fields.get(value.group()) + "}}");
    }
}
