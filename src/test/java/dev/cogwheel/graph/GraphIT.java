package dev.cogwheel.graph;

import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.IssueSet;
import dev.cogwheel.api.PathReconciler;
import dev.cogwheel.testing.LoopbackModule;
import dev.cogwheel.testing.Run;
import dev.cogwheel.testing.Scene;
import dev.cogwheel.testing.github.FakeRepository;
import dev.cogwheel.testing.github.IssueView;
import dev.cogwheel.text.Documents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class GraphIT {
    @RegisterExtension
    final Scene scene = new Scene();

    private void watch(String more) throws IOException {
        ObjectNode example = (ObjectNode) Documents.read(
                        Files.readString(Path.of("examples/issueset-from-graph.yaml")), Documents.Dialect.KUBECTL)
                .getFirst()
                .path("spec");
        scene.apply(scene.manifest(
                "IssueSet",
                "degraded",
                example.without("github").toString(),
                "github: " + scene.github() + "\n" + more));
        scene.await("degraded", "Synced");
    }

    private void awaitOpen(String... titles) {
        eventually(() -> assertThat(scene.repository.openIssues())
                .extracting(IssueView::title)
                .containsExactly(titles));
    }

    @Test
    void aDegradedResourceHasAnIssueUntilItRecovers() throws IOException {
        watch("interval: 1h");
        scene.apply("broken", "items: [{id: A}, {id: A}]");
        awaitOpen("IssueSet " + scene.namespace + "/broken is Degraded");
        assertThat(scene.repository.issue(1).body()).contains("DuplicateKey: items 1 and 2");
        scene.pass("degraded", "Synced");
        assertThat(scene.repository.writes()).hasSize(1);

        scene.converge("broken", "items: []");
        awaitOpen();
        assertThat(scene.cogwheel("graph", "--type", "signal").succeeded()).startsWith("signal DuplicateKey [Fading]");
    }

    @Test
    void aRetryIsNoRecovery() throws IOException {
        watch("interval: 1h");
        FakeRepository other = scene.stage.github().repository(scene.repositoryName + "-other");
        other.on("POST", ".*/issues").always().answer(422, "Validation Failed");
        scene.apply(
                "refused",
                "github: {repository: " + other.fullName() + ", secretRef: {name: github}}\nitems: [{id: A}]");
        awaitOpen("IssueSet " + scene.namespace + "/refused is Degraded");

        scene.requestPass(IssueSet.class, "refused");
        eventually(() -> assertThat(other.writes()).hasSize(2));
        assertThat(scene.get("refused").status().lastFailure).isNull();
    }

    @Test
    void aCooldownHoldsBackAnItemThatReturns() throws IOException {
        watch("itemsFrom: {graph: {query: tag=Degraded, cooldown: 60}}");
        scene.apply("broken", "items: [{id: A}, {id: A}]");
        awaitOpen("IssueSet " + scene.namespace + "/broken is Degraded");
        scene.converge("broken", "items: []");
        awaitOpen();

        scene.apply("broken", "items: [{id: A}, {id: A}]");
        scene.await("broken", "DuplicateKey");
        assertThat(scene.pass("degraded", "Synced").firings).singleElement().matches(firing -> !firing.holds());
        awaitOpen();
    }

    @Test
    void aMistypedQueryIsRefused() {
        assertThatThrownBy(() -> scene.apply("set", "itemsFrom: {graph: {query: typ=resource}}"))
                .hasMessageContaining("with the keys type");
        assertThatThrownBy(() -> scene.apply("set", "itemsFrom: {graph: {condition: count_above}}"))
                .hasMessageContaining("give threshold");
        scene.apply("set", "itemsFrom: {graph: {query: type=resorce}}");
        assertThat(scene.awaitStall("set", "InvalidSpec")).contains("there is no type resorce");
    }

    @Test
    void anIssueKeepsThePushThatOpenedIt() {
        String first = scene.repository.git().push("app.yaml", "one");
        scene.apply(scene.manifest("PathReconciler", "configs", "github: " + scene.github(), """
                interval: 1s
                patterns: ['(.+)']
                handler: {rules: [{id: one, message: No., mustNotMatch: one}, {id: two, message: No., mustNotMatch: two}]}
                """));
        awaitOpen("one in app.yaml");
        scene.await(PathReconciler.class, "configs", "Synced");
        String second = scene.repository.git().push("app.yaml", "one two");
        awaitOpen("one in app.yaml", "two in app.yaml");

        eventually(() -> assertThat(scene.cogwheel("graph", "#2").out())
                .contains("opened by commit " + second.substring(0, 12), "PathReconciler configs [Healthy]"));
        assertThat(Documents.readJson(scene.cogwheel("graph", "1", "--depth", "1", "--type", "commit", "-o", "json")
                                .succeeded())
                        .getFirst()
                        .path("edges"))
                .hasToString("""
                [{"source":"commit/%1$s/%2$s","target":"issue/%1$s/%3$s#1","relation":"opened"}]""".formatted(scene.namespace, first, scene.repositoryName));
    }

    @Test
    void aPlanCoversAllKindsByDependencyAndThenByWave(@TempDir Path folder) throws IOException {
        scene.repository.git().push("app.yaml", "one");
        String afterVoice = "dependsOn: [{kind: ModalityModule, name: voice}]";
        for (ObjectNode manifest : List.of(
                scene.issueSet("a", afterVoice + "\nwave: 2\nitemsFrom: {graph: {query: type=run, condition: none}}"),
                scene.manifest(
                        "Experiment",
                        "b",
                        afterVoice,
                        "{target: {model: m, url: 'http://127.0.0.1:9/v1'}, tasks: [{id: t, prompt: p, rubric: {contentContains: [x]}}]}"),
                scene.manifest(
                        "PathReconciler",
                        "c",
                        "github: " + scene.github(),
                        "{wave: 5, patterns: ['(.+)'], handler: {rules: [{id: one, message: No., mustNotMatch: one}]}}"),
                scene.manifest("ModalityModule", "voice", LoopbackModule.VOICE, ""))) {
            Files.writeString(folder.resolve(manifest.at("/metadata/name").asText() + ".json"), manifest.toString());
        }
        Run plan = scene.cogwheel("plan", "-f", folder.toString(), "-o", "json");
        assertThat(plan.exit()).as(plan.out() + plan.err()).isEqualTo(2);
        assertThat(Documents.readJson(plan.out()).getFirst().path("plans"))
                .allMatch(one -> one.path("creates").asInt() > 0)
                .map(one -> one.path("name").asText())
                .containsExactly("voice", "c", "b", "a");

        Files.writeString(
                folder.resolve("voice.json"),
                scene.manifest(
                                "ModalityModule",
                                "voice",
                                LoopbackModule.VOICE,
                                "dependsOn: [{kind: Experiment, name: b}]")
                        .toString());
        assertThat(scene.cogwheel("plan", "-f", folder.toString()).err())
                .contains("Experiment/b -> ModalityModule/voice -> Experiment/b");
    }
}
