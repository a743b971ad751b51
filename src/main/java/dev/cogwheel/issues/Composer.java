package dev.cogwheel.issues;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.diff.Change;
import dev.cogwheel.diff.Differ;
import dev.cogwheel.diff.ListRule;
import dev.cogwheel.github.Issue;
import dev.cogwheel.text.Documents;
import dev.cogwheel.text.GoJson;
import dev.cogwheel.text.Text;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out what one issue should hold, within GitHub's limits and around what people added. */
record Composer(Ownership ownership, ItemKey key) {
    private static final int BODY_LENGTH = 65_536;
    private static final int BLOCK_LENGTH = BODY_LENGTH / 2;
    private static final String CUT_NOTICE = "…\n\n_Cut to fit GitHub's limit._";
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final ListRule NAMES = new ListRule.ByIdentifier(name -> Text.fold(name.asText()), false);
    private static final Differ DIFFER =
            new Differ(path -> path.size() == 1 ? NAMES : new ListRule.ByIndex(), _ -> true);

    /** An issue of the Go issuemanager is not rewritten only to give it a marker. */
    private static final Differ UNMARKED = new Differ(DIFFER.lists(), path -> !path.equals(List.of("marker")));

    private record Composed(String body, String text, JsonNode data) {}

    IssueAction.Create create(WantedIssue wanted) {
        Composed composed = compose(wanted, IssueBody.parse("", ownership.identity()), marker(wanted, 0));
        Issue.Content content =
                new Issue.Content(wanted.title(), composed.body(), wanted.labels(), wanted.assignees(), true);
        ObjectNode fields = view(content, composed.text()).remove(List.of("state"));
        fields.removeIf(value -> value.isArray() && value.isEmpty());
        return new IssueAction.Create(wanted, content, DIFFER.diff(NODES.objectNode(), fields));
    }

    Optional<IssueAction.Update> update(WantedIssue wanted, Issue issue, IssueBody body) {
        Issue.Content live = issue.content();
        int round = body.marker()
                .map(old -> old.round() + (old.closed().isEmpty() ? 0 : 1))
                .orElse(0);
        Marker marker = marker(wanted, round);
        Composed composed = compose(wanted, body.without(wanted.text()), marker);
        JsonNode merged = DIFFER.merge(
                names(
                        lastLabels(live, body),
                        body.marker().map(Marker::assignees).orElse(List.of())),
                names(spelledAs(live.labels(), wanted.labels()), spelledAs(live.assignees(), wanted.assignees())),
                names(live.labels(), live.assignees()));
        boolean sameBody = IssueBody.normalised(composed.body()).equals(IssueBody.normalised(live.body()));
        Issue.Content content = new Issue.Content(
                wanted.title(),
                sameBody ? live.body() : composed.body(),
                texts(merged.path("labels")),
                texts(merged.path("assignees")),
                true);

        ObjectNode from = view(live, body.text().orElse(null));
        ObjectNode to = view(content, composed.text());
        if (!sameBody
                && !(body.goForm()
                        && body.data().map(Composer::foldNames).equals(Optional.of(foldNames(composed.data()))))) {
            body.data().ifPresent(data -> from.set("data", data));
            to.set("data", composed.data());
        }
        if (!sameBody && DIFFER.diff(from, to).isEmpty()) {
            to.put("marker", marker.text());
        }
        List<Change> changes = (body.goForm() ? UNMARKED : DIFFER).diff(from, to);
        return changes.isEmpty()
                ? Optional.empty()
                : Optional.of(new IssueAction.Update(wanted, issue, content, changes));
    }

    /** The same write that closes the issue notes in its marker that Cogwheel did. */
    IssueAction.Close close(String name, Issue issue, IssueBody body, OptionalInt original, String comment) {
        Issue.Content live = issue.content();
        Marker last = body.marker()
                .orElseGet(() -> new Marker("", Marker.digest(name), lastLabels(live, body), List.of(), "", 0));
        Marker marker = new Marker(
                ownership.owner(),
                last.key(),
                last.labels(),
                last.assignees(),
                original.isPresent() ? Marker.DUPLICATE : Marker.GONE,
                last.round());
        String block = body.data()
                .map(data -> DataBlock.write(ownership.identity(), data))
                .orElse("");
        int room = BODY_LENGTH - body.around(marker, "", block).length();
        String marked =
                room < 0 ? live.body() : body.around(marker, fit(body.text().orElse(""), room), block);
        List<String> labels = ownership.labels(issue)
                ? live.labels()
                : Stream.concat(live.labels().stream(), Stream.of(ownership.label()))
                        .toList();
        return new IssueAction.Close(
                name,
                issue,
                new Issue.Content(live.title(), marked, labels, live.assignees(), false),
                original,
                comment,
                marker.commentTag());
    }

    private Marker marker(WantedIssue wanted, int round) {
        return new Marker(
                ownership.owner(), Marker.digest(wanted.key()), wanted.labels(), wanted.assignees(), "", round);
    }

    /** The block shrinks to the key where the item is huge or people's text leaves no room; then the text is cut. */
    private Composed compose(WantedIssue wanted, IssueBody around, Marker marker) {
        String block = DataBlock.write(ownership.identity(), wanted.item());
        JsonNode data = wanted.item();
        if (block.length() > BLOCK_LENGTH
                || around.around(marker, CUT_NOTICE, block).length() > BODY_LENGTH) {
            data = key.only(wanted.item()).put("_sha256", Text.sha256(GoJson.indented(wanted.item())));
            // With a huge key even that is too much, and the marker's digest alone names the item.
            data = GoJson.indented(data).length() > BLOCK_LENGTH ? ((ObjectNode) data).retain("_sha256") : data;
            block = DataBlock.write(ownership.identity(), data);
        }
        String text = fit(
                wanted.text(), BODY_LENGTH - around.around(marker, "", block).length());
        return new Composed(
                around.around(marker, text, block),
                text,
                Documents.readJson(GoJson.indented(data)).getFirst());
    }

    private static String fit(String text, int room) {
        return text.length() > room && room < CUT_NOTICE.length()
                ? ""
                : Text.cut(text, room, CUT_NOTICE).strip();
    }

    /** The labels that were ours. The Go issuemanager took all with its prefix to be its own. */
    List<String> lastLabels(Issue.Content live, IssueBody body) {
        List<String> prefixed = live.labels().stream()
                .filter(label -> body.goForm() && label.startsWith(ownership.prefix()))
                .toList();
        return body.marker()
                .map(marker -> spelledAs(live.labels(), marker.labels()))
                .orElse(prefixed);
    }

    /** GitHub ignores case and keeps its own spelling, so another spelling is no change. */
    private static List<String> spelledAs(List<String> live, List<String> names) {
        return names.stream()
                .map(name ->
                        live.stream().filter(name::equalsIgnoreCase).findFirst().orElse(name))
                .distinct()
                .toList();
    }

    /** An issue as a plan shows it. */
    private static ObjectNode view(Issue.Content content, @Nullable String text) {
        ObjectNode view = NODES.objectNode().put("title", content.title());
        if (text != null && !text.isEmpty()) {
            view.put("body", text);
        }
        return view.<ObjectNode>setAll(names(content.labels(), content.assignees()))
                .put("state", content.open() ? "open" : "closed");
    }

    private static ObjectNode names(List<String> labels, List<String> assignees) {
        ObjectNode names = NODES.objectNode();
        labels.forEach(names.putArray("labels")::add);
        assignees.forEach(names.putArray("assignees")::add);
        return names;
    }

    private static List<String> texts(JsonNode list) {
        return list.valueStream().map(JsonNode::asText).toList();
    }

    /** Go writes a struct's fields with capitals, and reads them in any case. */
    private static JsonNode foldNames(JsonNode node) {
        if (node.isArray()) {
            return NODES.arrayNode()
                    .addAll(node.valueStream().map(Composer::foldNames).toList());
        }
        ObjectNode folded = NODES.objectNode();
        node.forEachEntry((name, value) -> folded.set(Text.fold(name), foldNames(value)));
        return node.isObject() ? folded : node;
    }
}
