package dev.cogwheel.issues;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.IssueSetSpec;
import dev.cogwheel.reconcile.Clusters;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.text.UnreadableException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WishesTest {
    private static final Templates TEMPLATES = new Templates();

    private static WantedIssue render(String body, String item) {
        ObjectNode tree = JsonNodeFactory.instance.objectNode();
        tree.putObject("template")
                .put("title", "t")
                .put("body", body)
                .putArray("labels")
                .add("{{#if label}}{{label}}{{/if}}");
        IssueSetSpec spec = Clusters.serialization().convertValue(tree, IssueSetSpec.class);
        return new Wishes(TEMPLATES, spec, new Ownership("cogwheel", "p"))
                .render(Items.read(item, new ItemKey(spec.key())))
                .getFirst();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {{v}}                                  | v: a<b> & 'c'     | a<b> & 'c'
            {{.v}} {{ .n.m }}                      | v: x, n: {m: 1.10} | x 1.10
            [{{v}}]                                | v: null           | []
            {{#if gone}}a{{else}}b{{/if}}          | v: x              | b
            {{#if v}}a{{else}}b{{/if}}{{v}}        | v: 0              | b0
            {{#each v}}{{.}}{{id}}{{/each}}        | v: [a, b]         | aAbA
            {{v}}                                  | v: [a, b]         | a, b
            {{log}} {{block}}                      | log: 1, block: no | 1 no
            @{{v}}                                 | v: team           | @team
            {{v}}                                  | v: a@example.com  | a@example.com
            {{v}}                                  | v: 'https://example.com/p/@scope/x' | https://example.com/p/@scope/x
            {{{v}}} {{v}}                          | v: '@team'        | @~team @~team
            {{v}}                                  | v: '_@a_ &#64;b /@c' | _@~a_ &#64;~b /@~c
            {{v}}                                  | v: '<!-- open'    | <~!-- open
            {{v}}{{w}}                             | v: '<!', w: '--cogwheel-issue-data-->' | <~!--cogwheel-issue-data-->
            """)
    void renders(String body, String fields, String expected) {
        assertThat(render(body, "{id: A, " + fields + "}").text()).isEqualTo(expected.replace('~', '\u200B'));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {{gone}}                      | no field gone
            {{id.gone}}                   | no field id.gone
            {{id.class}}                  | no field id.class
            {{#each gone}}x{{/each}}      | lacks the field
            {{#with gone}}x{{/with}}      | lacks the field
            {{#gone}}x{{/gone}}           | lacks the field
            {{> /etc/hostname}}           | partials
            {{#*inline "a"}}{{/inline}}   | partials
            {{i18n "x"}}                  | i18n
            {{#if id}}                    | line 1
            """)
    void refuses(String body, String message) {
        assertThatThrownBy(() -> render(body, "{id: A}"))
                .isInstanceOf(Failure.Terminal.class)
                .hasMessageContainingAll("spec.template.body", message);
    }

    @Test
    void anExplodingTemplateIsStopped() {
        for (String block : List.of("each v", "v")) {
            String template = ("{{#" + block + "}}").repeat(20) + ("{{/" + block.replace(" v", "") + "}}").repeat(20);
            assertThatThrownBy(() -> render(template, "{id: A, v: [1, 2, 3, 4, 5, 6, 7, 8]}"))
                    .hasMessageContaining("limit of 8 MiB");
        }
        assertThatThrownBy(() -> render("{{#if id}}".repeat(101), "{id: A}")).hasMessageContaining("100 blocks");
    }

    @Test
    void anItemCannotFreezeItsIssue() {
        assertThat(render("", "{id: A, label: 'skip:cogwheel'}").labels()).containsExactly("cogwheel:p");
    }

    @Test
    void keysOfSeveralFieldsCannotBeConfused() {
        ItemKey key = new ItemKey(List.of("a", "b"));
        assertThat(Items.read("[{a: 'x,y', b: z}, {a: x, b: 'y,z'}]", key).stream()
                        .map(key::of))
                .doesNotHaveDuplicates();
    }

    @Test
    void sarifResultsWithOneKeyShareAnItem() {
        String result =
                "{ruleId: %s, message: {text: m}, locations: [{physicalLocation: {artifactLocation: {uri: %s}, region: {startLine: 3}}}]}";
        String log = "{version: 2.1.0, runs: [{results: [" + result.formatted("R", "a") + ","
                + result.formatted("R", "b") + ", {ruleId: S, suppressions: [{}]}]}]}";
        assertThat(Items.read(log, new ItemKey(List.of("id"))))
                .singleElement()
                .satisfies(item -> assertThat(item.get("locations")).hasSize(2));
        assertThat(Items.read(log, new ItemKey(List.of("id", "path")))).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "# nothing",
                "null",
                "Error: scan failed: 1: 2",
                "[1]",
                "{version: 2.1.0, runs: []}",
                "{version: 2.1.0, runs: [{}]}",
                "{version: 2.1.0, runs: [{results: [], invocations: [{executionSuccessful: false}]}]}"
            })
    void aBrokenSourceIsNeverAnEmptyList(String text) {
        assertThatThrownBy(() -> Items.read(text, new ItemKey(List.of("id")))).isInstanceOf(UnreadableException.class);
    }
}
