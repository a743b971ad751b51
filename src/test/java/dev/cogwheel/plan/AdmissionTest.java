package dev.cogwheel.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.Kinds;
import dev.cogwheel.text.Documents;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdmissionTest {
    private static final Map<String, String> RIGHT = Map.of(
            "IssueSet", "{github: {repository: a/b, secretRef: {name: s}}, template: {title: t}}",
            "PathReconciler",
                    "{github: {repository: a/b, secretRef: {name: s}}, patterns: ['(.+)'], handler: {rules: [{id: a, message: m, mustMatch: x}]}}",
            "Experiment",
                    "{target: {model: m, url: 'http://llm/v1'}, tasks: [{id: t, prompt: p, rubric: {contentEquals: x}}]}",
            "ModalityModule", "{modality: Text}");

    private static void admit(String text) {
        Manifests.of(text, () -> "default").requireAdmissible();
    }

    private static ObjectNode yaml(String text) {
        return (ObjectNode)
                Documents.read("---\n" + text, Documents.Dialect.KUBECTL).getFirst();
    }

    private static ObjectNode manifest(String kind, String spec) {
        return yaml("{apiVersion: cogwheel.dev/v1alpha1, kind: " + kind + ", metadata: {name: a}}")
                .set("spec", yaml(RIGHT.get(kind)).setAll(yaml(spec)));
    }

    @Test
    void everyRuleOfEveryKindCompiles() {
        assertThat(Kinds.ALL.stream()
                        .flatMap(type -> new Schemas().of(type).findValues("x-kubernetes-validations").stream())
                        .flatMap(JsonNode::valueStream)
                        .map(rule -> Admission.compile(rule.path("rule").asText())))
                .hasSizeGreaterThan(40);
    }

    @Test
    void everyExampleIsAdmitted() {
        Manifests examples = new Manifests(List.of(Path.of("examples"), Path.of("examples/voice")), () -> "default");
        examples.requireAdmissible();
        assertThat(examples.resources().stream().map(resource -> resource.ref().kind()))
                .containsAll(RIGHT.keySet());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            IssueSet       | {interval: 1h2m3.5s500ms, identity: éééééééééé}
            IssueSet       | {items: null, itemsFrom: {graph: {}}}
            IssueSet       | {itemsFrom: {graph: {condition: count_above, threshold: 0, cooldown: 3}}}
            IssueSet       | {items: [{id: 1, deep: {a: [null]}}], labels: [a]}
            PathReconciler | {interval: 1000ms}
            Experiment     | {dependsOn: [{kind: IssueSet, name: b}]}
            ModalityModule | {workers: []}
            """)
    void whatTheApiServerTakesIsAdmitted(String kind, String spec) {
        assertThatCode(() -> admit(manifest(kind, spec).toString())).doesNotThrowAnyException();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            IssueSet       | {identity: ééééééééééé}                                      | at most 20 bytes
            IssueSet       | {labels: ['a,b']}                                            | hold a comma
            IssueSet       | {dependsOn: [{kind: Pod, name: x}]}                          | spec.dependsOn[0].kind: must be IssueSet
            IssueSet       | {github: {repository: acme/.., secretRef: {name: x}}}        | OWNER/NAME
            IssueSet       | {items: [], itemsFrom: {graph: {}}}                          | not both
            IssueSet       | {itemsFrom: {graph: {query: typ=resource}}}                  | with the keys type
            IssueSet       | {itemsFrom: {graph: {threshold: 1}}}                         | give threshold
            PathReconciler | {handler: {rules: [{id: a, message: m}]}}                    | spec.handler.rules[0]:
            Experiment     | {tasks: []}                                                  | tasks
            ModalityModule | {modality: Voice}                                            | worker
            ModalityModule | {workers: [{name: a, command: [x]}]}                         | image
            """)
    void whatItRefusesIsRefused(String kind, String spec, String message) {
        assertThatThrownBy(() -> admit(manifest(kind, spec).toString())).hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            IssueSet       | {metadata: {name: My_Set}}             | metadata.name must be
            IssueSet       | {metadata: {name: a., namespace: b}}   | metadata.name must be
            IssueSet       | {metadata: {name: a, namespace: b/c}}  | metadata.namespace must be
            IssueSet       | {items: []}                            | items is unknown at the top level
            ModalityModule | {metadata: {name: a.b}}                | metadata:
            """)
    void soAreBadNamesAndStrayFields(String kind, String top, String message) {
        assertThatThrownBy(() -> admit(manifest(kind, "{}").setAll(yaml(top)).toString()))
                .hasMessageContaining(message);
    }
}
