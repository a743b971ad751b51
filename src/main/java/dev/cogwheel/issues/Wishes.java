package dev.cogwheel.issues;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.IssueSetSpec;
import dev.cogwheel.api.IssueTemplate;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Renders all items of a spec, or none: a mistake in one is found before anything is written. */
final class Wishes {
    private static final int TITLE_LENGTH = 256;

    /** No more of a text can be shown, so no more is kept. */
    private static final int TEXT_LENGTH = 65_537;

    private final Templates templates;
    private final IssueSetSpec spec;
    private final Ownership ownership;

    Wishes(Templates templates, IssueSetSpec spec, Ownership ownership) {
        this.templates = templates;
        this.spec = spec;
        this.ownership = ownership;
    }

    List<WantedIssue> render(List<ObjectNode> items) {
        checkTemplates();
        if (items.size() > spec.maxIssues()) {
            throw stalled(
                    "TooManyItems",
                    items.size() + " items are more than spec.maxIssues (" + spec.maxIssues()
                            + "); raise it, or report fewer");
        }
        ItemKey key = new ItemKey(spec.key());
        Map<String, Integer> positions = new HashMap<>();
        List<WantedIssue> wanted = new ArrayList<>();
        for (ObjectNode item : items) {
            int position = wanted.size() + 1;
            if (depth(item) > IssueSetSpec.MAX_ITEM_DEPTH) {
                throw stalled(
                        "InvalidItem",
                        "item " + position + " is nested past the limit of " + IssueSetSpec.MAX_ITEM_DEPTH
                                + " levels; flatten it");
            }
            String name = key.of(item)
                    .orElseThrow(() -> stalled(
                            "InvalidItem",
                            "item " + position + " has no text, number or boolean in its key field "
                                    + key.missing(item).orElse("") + "; add it, or change spec.key"));
            Integer earlier = positions.put(name, position);
            if (earlier != null) {
                throw stalled(
                        "DuplicateKey",
                        "items " + earlier + " and " + position + " have the same key, " + name
                                + "; remove one, or add a field to spec.key");
            }
            wanted.add(render(name, item));
        }
        return wanted;
    }

    private void checkTemplates() {
        IssueTemplate template = spec.template();
        Map<String, List<String>> fields = new TreeMap<>(Map.of(
                "title",
                List.of(template.title()),
                "body",
                List.of(template.body()),
                "labels",
                template.labels(),
                "assignees",
                template.assignees()));
        fields.forEach((field, texts) -> {
            try {
                texts.forEach(templates::check);
            } catch (Templates.Mistake e) {
                throw new Failure.Terminal("InvalidTemplate", "spec.template." + field + ": " + e.getMessage());
            }
        });
    }

    private WantedIssue render(String key, ObjectNode item) {
        IssueTemplate template = spec.template();
        String title =
                Text.cut(Text.oneLine(fill("title", template.title(), key, item, InertText::value)), TITLE_LENGTH);
        if (title.isEmpty()) {
            throw stalled(
                    "InvalidTemplate", "spec.template.title is empty for the item " + key + "; GitHub needs a title");
        }
        String text = IssueBody.normalised(InertText.body(fill("body", template.body(), key, item, InertText::value)));
        Stream<String> rendered = template.labels().stream()
                .map(label -> label(fill("labels", label, key, item, UnaryOperator.identity())))
                // An item must not freeze its own issue.
                .filter(label -> !label.equalsIgnoreCase(ownership.skipLabel()));
        Stream<String> labels = Stream.of(
                        Stream.of(ownership.label()), spec.labels().stream().map(Wishes::label), rendered)
                .flatMap(Function.identity());
        Stream<String> assignees = template.assignees().stream()
                .map(login -> Text.cut(
                        Text.oneLine(fill("assignees", login, key, item, UnaryOperator.identity()))
                                .replaceFirst("^@", ""),
                        Ownership.LABEL_LENGTH));
        return new WantedIssue(key, title, Text.cut(text, TEXT_LENGTH), distinct(labels), distinct(assignees), item);
    }

    private String fill(String field, String template, String key, ObjectNode item, UnaryOperator<String> escape) {
        try {
            return templates.render(template, item, escape);
        } catch (Templates.Mistake e) {
            throw stalled(
                    "InvalidTemplate", "spec.template." + field + " fails for the item " + key + ": " + e.getMessage());
        }
    }

    /** A comma would split GitHub's label filter. */
    private static String label(String text) {
        return Text.cut(Text.oneLine(text.replace(',', ' ')), Ownership.LABEL_LENGTH);
    }

    private static List<String> distinct(Stream<String> names) {
        Set<String> seen = new HashSet<>();
        return names.filter(name -> !name.isEmpty() && seen.add(Text.fold(name)))
                .toList();
    }

    private static int depth(JsonNode node) {
        return node.isContainerNode()
                ? 1 + node.valueStream().mapToInt(Wishes::depth).max().orElse(0)
                : 0;
    }

    /** Items from a source can be mended with no change to the spec. */
    private Failure stalled(String reason, String message) {
        Failure.Terminal failure = new Failure.Terminal(reason, message);
        return spec.itemsFrom() == null ? failure : failure.checkedEachInterval();
    }
}
