package dev.cogwheel.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.Experiment;
import dev.cogwheel.api.GraphCondition;
import dev.cogwheel.api.IssueSet;
import dev.cogwheel.api.Kinds;
import dev.cogwheel.api.PathReconciler;
import dev.cogwheel.api.PathReconcilerStatus;
import dev.cogwheel.reconcile.Clusters;
import dev.cogwheel.reconcile.Surroundings;
import dev.cogwheel.text.Documents;
import dev.cogwheel.text.Text;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GraphTest {
    private static final Instant NOW = Instant.parse("2026-01-01T12:00:00Z");
    private static final String ODD = "</script><img src=x>\\\"]-->\\e[2J";

    static List<CogwheelResource<?, ?>> resources() {
        return Documents.read("""
                kind: ModalityModule
                metadata: {name: voice, namespace: a, labels: {team: ml}}
                spec: {modality: Voice, workers: [{name: stt, command: [x]}]}
                status:
                  health: Degraded
                  state: Crashed
                  conditions: [{type: Ready, status: "False", reason: WorkerCrashed, message: no model}]
                  workers: [{name: stt, state: Crashed, restarts: 5}]
                  sessions: [call]
                ---
                kind: Experiment
                metadata: {name: tone, namespace: a}
                spec:
                  dependsOn: [{kind: ModalityModule, name: voice}, {kind: IssueSet, name: absent}]
                  source: {github: {repository: Acme/Infra}, experiment: exp-tone}
                status:
                  health: Progressing
                  lastRun: {id: run-2, complete: true}
                  baselineRun: run-1
                  lastFailure: {reason: Regression, message: worse, endedAt: "2026-01-01T11:00:00Z"}
                ---
                kind: PathReconciler
                metadata: {name: configs, namespace: a}
                spec: {github: {repository: acme/infra}, handler: {experiment: {name: tone}}}
                status:
                  health: Healthy
                  failures: [{key: "%s", state: DeadLetter, error: refused}, {key: b, state: Retrying, error: later}]
                  lastFailure: {reason: Old, message: gone, endedAt: "2026-01-01T10:36:00Z"}
                ---
                kind: IssueSet
                metadata: {name: found, namespace: a, ownerReferences: [{kind: PathReconciler, name: configs}]}
                spec: {github: {repository: acme/infra}}
                status: {health: Healthy, issues: [{key: latest, number: 7, url: "https://example.com/7", state: Open, commit: abc123}]}
                ---
                kind: IssueSet
                metadata: {name: watcher, namespace: a}
                spec: {github: {repository: acme/infra}, itemsFrom: {graph: {}}}
                status: {health: Degraded, conditions: [{type: Ready, status: "False", reason: R, message: m}], issues: [{key: k, number: 8, url: u, state: Open}]}
                ---
                kind: ModalityModule
                metadata: {name: voice, namespace: b}
                spec: {modality: Text}
                status: {health: Degraded}
                """.formatted(ODD), Documents.Dialect.KUBECTL).stream()
                .<CogwheelResource<?, ?>>map(document -> Clusters.serialization()
                        .convertValue(
                                document,
                                Kinds.named(document.path("kind").asText()).orElseThrow()))
                .toList();
    }

    private final Graph graph = Graph.of(resources(), NOW);

    private List<String> ids(String query, Map<String, String> meta, String from, int depth) {
        return new Selection(Query.parse(query, meta), from, depth)
                .of(graph).nodes().stream().map(Node::id).toList();
    }

    private static List<String> items(String condition) {
        Surroundings surroundings = new Surroundings() {
            @Override
            public Optional<Map<String, byte[]>> secret(String namespace, String name, Instant since) {
                return Optional.empty();
            }

            @Override
            public Optional<Map<String, byte[]>> configMap(String namespace, String name) {
                return Optional.empty();
            }

            @Override
            public <C extends CogwheelResource<?, ?>> List<C> all(Class<C> type, String namespace) {
                return resources().stream()
                        .filter(resource -> type.isInstance(resource)
                                && resource.ref().namespace().equals(namespace))
                        .map(type::cast)
                        .toList();
            }
        };
        return new Conditions()
                        .items(
                                (IssueSet) resources().get(4),
                                Clusters.serialization().unmarshal(condition, GraphCondition.class),
                                surroundings)
                        .stream()
                        .map(item -> item.path("id").asText())
                        .toList();
    }

    @Test
    void everyTypeIsCountedAndTheMostConnectedComeFirst() {
        JsonNode stats = graph.json().path("stats");
        assertThat(stats.path("nodes_by_type")).hasToString("""
                {"cogdoc":1,"commit":1,"dead_letter":1,"issue":2,"repository":1,"resource":7,"run":2,"session":1,"signal":3,"worker":1}""");
        assertThat(stats.path("most_connected").valueStream().limit(2).map(JsonNode::asText))
                .containsExactly("modalitymodule/a/voice", "repository/a/acme/infra");
    }

    @Test
    void aSignalFadesByTheFormulaAndThenGoes() {
        assertThat(graph.node("signal/a/ModalityModule/voice").strength())
                .isCloseTo(0.81650, org.assertj.core.data.Offset.offset(1e-5));
        assertThat(graph.node("signal/a/Experiment/tone").strength())
                .isCloseTo(0.39690, org.assertj.core.data.Offset.offset(1e-5));
        assertThat(ids("type=signal", Map.of(), null, 0)).as("84 minutes on").noneMatch(id -> id.contains("configs"));
    }

    @Test
    void filtersAreAnded() {
        assertThat(ids("type=modalitymodule&sector=a,c", Map.of(), null, 0)).containsExactly("modalitymodule/a/voice");
        assertThat(ids("tag=team=ml,Absent&min_strength=9", Map.of(), null, 0))
                .containsExactly("issueset/a/absent", "modalitymodule/a/voice");
        assertThat(ids("", Map.of("restarts", "5"), null, 0)).containsExactly("worker/a/voice/stt");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            typ=issue            | with the keys type
            type                 | KEY=VALUE
            type=isue            | the types are
            tag=a&tag=b          | twice
            min_strength=NaN     | a number
            min_strength=10.1    | from 0 to 10
            tag=,                | KEY=VALUE
            """)
    void aMistypedQueryIsRefused(String query, String message) {
        assertThatThrownBy(() -> Query.parse(query, Map.of())).hasMessageContaining(message);
    }

    @Test
    void everyKeyOfMetaCanBeMatchedAndNoOther() {
        List<CogwheelResource<?, ?>> counted = resources();
        ((Experiment) counted.get(1)).status().regressions = 1;
        PathReconcilerStatus paths = ((PathReconciler) counted.get(2)).status();
        paths.findings = 1;
        paths.queue = Clusters.serialization().convertValue(Map.of(), PathReconcilerStatus.Queue.class);
        assertThat(Graph.of(counted, NOW).nodes().stream()
                        .flatMap(node -> node.meta().propertyStream())
                        .map(Map.Entry::getKey)
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(Query.META_KEYS);
        assertThatThrownBy(() -> items("---\n{condition: none, match: {helth: Healthy}}"))
                .hasMessageContainingAll("spec.itemsFrom.graph", "the key helth", "health");
    }

    @Test
    void itSaysWhichPushOpenedAnIssueAndWhatWaitsOnAModule() {
        Selection issue = new Selection(Query.parse("type=commit,resource", Map.of()), "#7", 2);
        assertThat(TreeView.of(issue.of(graph), issue.start(graph))).isEqualTo("""
                issue acme/infra#7 [Open] latest
                ├─ opened by commit abc123
                └─ owned by IssueSet found [Healthy]
                   └─ owned by PathReconciler configs [Healthy]
                """);
        assertThat(ids("type=resource", Map.of(), "modality/a/voice", 1))
                .containsExactly("experiment/a/tone", "modalitymodule/a/voice");
        assertThatThrownBy(() -> ids("", Map.of(), "voice", 1))
                .hasMessageContaining("modalitymodule/a/voice, modalitymodule/b/voice");
    }

    @Test
    void theWholeTreeShowsEveryNodeAndUsersTextStaysText() {
        String tree = TreeView.of(graph, Optional.empty());
        assertThat(tree).doesNotContain("\u001b").contains("└─ has signal a/WorkerCrashed [Ongoing] no model");
        graph.nodes().forEach(node -> assertThat(tree).contains(Text.oneLine(node.label())));
        assertThat(MermaidView.of(graph)).doesNotContain("<img", "\"]-->").contains("#60;img src#61;x#62;");
        assertThat(HtmlView.of(graph)).doesNotContain("<img").contains("\\u003c/script>");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {condition: any_where, match: {health: Degraded}}                | modalitymodule/a/voice
            {query: sector=b}                                                |
            {query: type=issue}                                              | issue/a/acme/infra#7
            {query: type=signal&tag=Ongoing}                                 | signal/a/ModalityModule/voice
            {query: type=run, condition: none}                               |
            {query: type=run&tag=Incomplete, condition: none}                | none
            {query: type=run, condition: count_above, threshold: 1}          | count_above
            {query: type=run, condition: count_above, threshold: 2}          |
            {query: type=run, condition: count_below, threshold: 2}          |
            {query: type=run, condition: count_below, threshold: 3}          | count_below
            """)
    void aConditionSeesItsNamespaceAndNotItself(String condition, String item) {
        assertThat(items("---\n" + condition)).isEqualTo(Stream.ofNullable(item).toList());
    }
}
