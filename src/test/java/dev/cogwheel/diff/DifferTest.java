package dev.cogwheel.diff;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.cogwheel.text.Documents;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class DifferTest {
    private static final ListRule INDEX = new ListRule.ByIndex();

    private static String id(JsonNode item) {
        return item.has("a") ? "a=" + item.get("a") : item.toString();
    }

    private static Differ differ(ListRule rule) {
        return new Differ(_ -> rule, _ -> true);
    }

    private static JsonNode tree(String yaml) {
        return Documents.read(yaml, Documents.Dialect.DATA).getFirst();
    }

    private static List<String> lines(List<Change> changes) {
        return changes.stream()
                .map(change ->
                        change.type().word() + " " + change.dottedPath() + " " + change.from() + " " + change.to())
                .toList();
    }

    @Provide
    Arbitrary<JsonNode> trees() {
        return trees(3);
    }

    private static Arbitrary<JsonNode> trees(int depth) {
        JsonNodeFactory nodes = JsonNodeFactory.instance;
        Arbitrary<JsonNode> leaves = Arbitraries.of(
                nodes.nullNode(),
                nodes.numberNode(0),
                nodes.numberNode(1),
                nodes.textNode("0"),
                nodes.booleanNode(true));
        if (depth == 0) {
            return leaves;
        }
        return Arbitraries.oneOf(
                leaves,
                trees(depth - 1)
                        .list()
                        .ofMaxSize(4)
                        .map(items -> nodes.arrayNode().addAll(items)),
                Arbitraries.maps(Arbitraries.of("a", "b", "0"), trees(depth - 1))
                        .ofMaxSize(3)
                        .map(fields -> nodes.objectNode().setAll(fields)));
    }

    @Property(seed = "1", tries = 2000, edgeCases = EdgeCasesMode.NONE)
    void patchingWithTheDiffGivesTheTarget(
            @ForAll("trees") JsonNode from, @ForAll("trees") JsonNode to, @ForAll boolean byIdentifier) {
        Differ differ = differ(byIdentifier ? new ListRule.ByIdentifier(DifferTest::id, true) : INDEX);
        JsonNode untouched = from.deepCopy();
        assertThat(differ.patch(from, differ.diff(from, to))).isEqualTo(to);
        assertThat(from).isEqualTo(untouched);
    }

    @Property(seed = "2", tries = 2000, edgeCases = EdgeCasesMode.NONE)
    void whereOrderDoesNotCountNothingIsLeftToChange(@ForAll("trees") JsonNode from, @ForAll("trees") JsonNode to) {
        Differ differ = differ(new ListRule.ByIdentifier(DifferTest::id, false));
        assertThat(differ.diff(differ.patch(from, differ.diff(from, to)), to)).isEmpty();
    }

    @Test
    void theChangelogNamesPathFromAndTo() {
        assertThat(lines(differ(INDEX).diff(tree("{a: 1, b: [1, 2], c: 3}"), tree("{a: 2, b: [1], d: 4}"))))
                .containsExactly("update a 1 2", "delete b.1 2 null", "delete c 3 null", "create d null 4");
    }

    @Test
    void itemsAreMatchedByIdentifier() {
        JsonNode from = tree("[{a: 1, v: 1}, {a: 2, v: 2}]");
        JsonNode to = tree("[{a: 2, v: 3}, {a: 1, v: 1}]");
        assertThat(lines(
                        differ(new ListRule.ByIdentifier(DifferTest::id, false)).diff(from, to)))
                .containsExactly("update a=2.v 2 3");
        assertThat(differ(new ListRule.ByIdentifier(DifferTest::id, true)).diff(from, to))
                .singleElement()
                .matches(change -> change.path().isEmpty());
    }

    @Test
    void theFilterHidesAPathAndWhatIsBelowIt() {
        Differ differ = new Differ(_ -> INDEX, path -> !path.equals(List.of("a")));
        assertThat(lines(differ.diff(tree("{a: {x: 1}, b: 1}"), tree("{a: {x: 2}, b: 2}"))))
                .containsExactly("update b 1 2");
    }

    @Test
    void mergingKeepsTheirsRestoresOursAndWithdrawsWhatWeDropped() {
        Differ differ = new Differ(
                path -> path.equals(List.of("labels")) ? new ListRule.ByIdentifier(DifferTest::id, false) : INDEX,
                _ -> true);
        assertThat(
                        differ.merge(
                                tree("{title: ours, old: 1, labels: [kept, dropped, removed], steps: [1, 2, 3]}"),
                                tree("{title: ours, labels: [kept, removed, added], steps: [1, 2]}"),
                                tree(
                                        "{title: edited, old: 1, theirs: 2, labels: [theirs, kept, dropped], steps: [9, 1, 2, 3]}")))
                .isEqualTo(tree("{title: ours, theirs: 2, labels: [theirs, kept, removed, added], steps: [1, 2]}"));
    }
}
