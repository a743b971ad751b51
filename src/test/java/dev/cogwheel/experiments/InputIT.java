package dev.cogwheel.experiments;

import static dev.cogwheel.testing.Waiting.eventually;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.CommonStatus;
import dev.cogwheel.api.Experiment;
import dev.cogwheel.api.ExperimentSpec;
import dev.cogwheel.api.ExperimentStatus;
import dev.cogwheel.api.ModalityModule;
import dev.cogwheel.experiments.report.Trial;
import dev.cogwheel.net.AddressGuard;
import dev.cogwheel.net.Call;
import dev.cogwheel.net.Endpoint;
import dev.cogwheel.net.Network;
import dev.cogwheel.net.Proxies;
import dev.cogwheel.reconcile.Catalog;
import dev.cogwheel.reconcile.ClusterSurroundings;
import dev.cogwheel.reconcile.Clusters;
import dev.cogwheel.reconcile.Entries;
import dev.cogwheel.testing.LoopbackModule;
import dev.cogwheel.testing.Operator;
import dev.cogwheel.testing.Run;
import dev.cogwheel.testing.Scene;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.ConfigMapBuilder;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The test worker hears UTF-16LE as if it were sound, so the model can only get these words through it. */
class InputIT {
    private static final String TASKS = """
            tasks:
              - {id: a, input: {module: voice, configMapKeyRef: {name: clips, key: a.pcm}}, rubric: {contentContains: [say]}}
              - {id: b, input: {module: voice, configMapKeyRef: {name: clips, key: b.pcm}}, rubric: {contentContains: [say]}}
              - {id: c, prompt: say-c, rubric: {contentContains: [say]}}
            """;
    private static final String WRITTEN =
            "tasks: [{id: a, input: {module: reader, configMapKeyRef: {name: notes, key: a.txt}}, rubric: {contentContains: [say]}}]\n";

    @RegisterExtension
    final Scene scene = new Scene();

    @AutoClose
    final Lab lab = new Lab(scene);

    private ConfigMap clips(String a, String b) {
        return new ConfigMapBuilder()
                .withNewMetadata()
                .withName("clips")
                .withNamespace(scene.namespace)
                .endMetadata()
                .addToBinaryData("a.pcm", Base64.getEncoder().encodeToString(a.getBytes(UTF_16LE)))
                .addToBinaryData("b.pcm", Base64.getEncoder().encodeToString(b.getBytes(UTF_16LE)))
                .build();
    }

    private void store(String a, String b) {
        scene.client.resource(clips(a, b)).createOr(existing -> existing.update());
    }

    private static String message(ExperimentStatus status) {
        return Scene.ready(status).message();
    }

    private void staysAt(String run) {
        scene.requestPass(Experiment.class, Lab.NAME);
        assertThat(lab.await("Synced").lastRun.id()).isEqualTo(run);
        assertThat(lab.asked()).isEmpty();
    }

    @Test
    void theModelHearsTheDecodedTextAndOnlyWhatChangedRunsAgain() throws IOException {
        Operator operator = scene.startOperator();
        store("say-a", "say-b");
        assertThat(message(lab.apply(TASKS, "ModuleNotFound"))).contains("tasks[a]", "voice");
        scene.apply(scene.manifest("ModalityModule", "voice", LoopbackModule.VOICE, ""));
        ExperimentStatus waiting = lab.await("ModuleUnavailable");
        assertThat(message(waiting)).contains("the task a needs the module voice");
        assertThat(waiting.health).isEqualTo(CommonStatus.Health.PROGRESSING);
        assertThat(lab.asked()).isEmpty();

        try (var _ = new LoopbackModule(scene, "voice")) {
            assertThat(lab.await("run-1", "Synced").lastRun.passed()).isEqualTo(3);
            assertThat(lab.asked()).containsExactly("say-a", "say-b", "say-c");

            store("say-a", "say-new");
            lab.await("run-2", "Synced");
            assertThat(lab.asked()).containsExactly("say-new");
            assertThat(scene.cogwheel("report", Lab.NAME).succeeded())
                    .containsPattern("a +voice +say-a\nb +voice +say-new");

            scene.patch(ModalityModule.class, "voice", "{\"spec\": {\"image\": \"example/voice:2\"}}");
            lab.await("run-3", "ModuleUnavailable");
            try (var _ = new LoopbackModule(scene, "voice")) {
                lab.await("run-3", "Synced");
                assertThat(lab.asked()).containsExactly("say-a", "say-new");
            }
        }
        scene.kubectl("", "scale", "modality/voice", "--replicas=0").succeeded();
        operator.kill();
        scene.startOperator();
        staysAt("run-3");

        // With the module down, a new variant takes what was heard before.
        lab.apply(TASKS + "systemPrompts: [{id: main, content: Be brief.}]", "Synced");
        assertThat(lab.asked()).containsExactly("say-a", "say-c", "say-new");
        lab.requestRun();
        assertThat(lab.await("run-5", "ModuleUnavailable").lastRun.errored()).isZero();
    }

    @Test
    void anInputThatIsDeclinedOrRefusedNamesItsTaskAndSpendsNothing() throws IOException {
        try (var _ = LoopbackModule.start(scene, "voice", "")) {
            assertThat(message(lab.apply(TASKS, "SourceNotFound"))).contains("tasks[a].input", "clips");
            store("say-a", "\0\0\0");
            assertThat(message(lab.await("InputDeclined"))).contains("the task b", "gate", "b.pcm");
            assertThat(message(lab.apply(TASKS.replace("b.pcm}", "b.pcm}, mediaType: audio/mpeg"), "InputRefused")))
                    .contains("the task b", "not WAV");
            assertThat(lab.asked()).isEmpty();
            lab.apply(TASKS, "InputDeclined");
            store("say-a", "say-b");
            assertThat(lab.await("Synced").lastRun.passed()).isEqualTo(3);
        }
    }

    @Test
    void anInputThatTheDecoderKeepsFailingOnStallsTheRun() throws IOException {
        try (var _ = LoopbackModule.start(scene, "voice", "")) {
            ConfigMap clips = clips("say-a", "");
            // Half of a surrogate pair, which the worker cannot decode.
            clips.getBinaryData().put("b.pcm", Base64.getEncoder().encodeToString(new byte[] {0, (byte) 0xd8}));
            scene.client.resource(clips).create();
            assertThat(message(lab.apply(TASKS, "InputRefused"))).contains("the task b", "3 times", "502", "b.pcm");
            assertThat(lab.asked()).isEmpty();
            store("say-a", "say-b");
            assertThat(lab.await("Synced").lastRun.passed()).isEqualTo(3);
        }
    }

    @Test
    void aDryRunPlansWhileTheModuleIsDown() {
        store("say-a", "say-b");
        scene.apply(scene.manifest("ModalityModule", "voice", LoopbackModule.VOICE, ""));
        assertThat(lab.apply(TASKS + "dryRun: true", "DryRun").lastRun).isNull();
    }

    @Test
    void aTextModuleWithNoWorkersPassesTextThrough() {
        scene.configMap("notes", Map.of("a.txt", "\uFEFFsay-é"));
        scene.apply(scene.manifest("ModalityModule", "reader", "modality: Text", ""));
        lab.apply(WRITTEN, "Synced");
        assertThat(lab.asked()).containsExactly("say-é");
    }

    @Test
    void runnerPodsGetTheHeardTextWithTheirShare() throws Exception {
        Operator operator = scene.startOperator("--image", "example/cogwheel:1", "--self-url", "http://localhost");
        scene.configMap("notes", Map.of("a.txt", "say-a"));
        scene.apply(scene.manifest("ModalityModule", "reader", "modality: Text", ""));
        lab.apply(WRITTEN + "runner: {pods: 1}", "Progressing");
        AtomicReference<String> token = new AtomicReference<>();
        eventually(() -> {
            List<Job> jobs = scene.client
                    .resources(Job.class)
                    .inNamespace(scene.namespace)
                    .list()
                    .getItems();
            assertThat(jobs).hasSize(1);
            Secret ticket = scene.get(Secret.class, RunnerJob.secretOf(jobs.getFirst()));
            assertThat(ticket).isNotNull();
            token.set(Json.read(new String(Entries.of(ticket).get(RunnerJob.TICKET), UTF_8), RunnerJob.Ticket.class)
                    .token());
        });

        // There is no kubelet, so this does what the pod would.
        Network network = new Network(new AddressGuard(List.of()), new Proxies(Map.of()));
        URI url = operator.url().resolve("/runs/" + scene.namespace + "/" + Lab.NAME);
        Endpoint desk = new Endpoint(url, Optional.of(token.get()), network.trusting(""));
        RunDesk.Share share = Json.read(
                new String(desk.send(Call.get(URI.create(url + "?index=0"))).body(), UTF_8), RunDesk.Share.class);
        try (Bench bench = new Bench(
                new Matrix(share.definition(), 1),
                1,
                scene.namespace,
                new ClusterSurroundings(scene.client, new Catalog()),
                network)) {
            bench.work(
                    share.chores(),
                    share.heard(),
                    done -> desk.send(Call.json("POST", url, Json.write(done))).status() == 202);
        }
        lab.await("Synced");
        assertThat(lab.asked()).containsExactly("say-a");
        assertThat(lab.trials()).extracting(Trial::verdict).containsExactly(Trial.Verdict.PASSED);
    }

    @Test
    void withNoClusterTheModuleIsReachedThroughItsSecret(@TempDir Path folder) throws IOException {
        String files =
                lab.manifest(TASKS) + "\n---\n" + Clusters.serialization().asJson(clips("say-a", "say-b"));
        // A credential for something else must never stand in for the module's.
        Map<String, String> environment = Map.of(
                "GITHUB_TOKEN",
                scene.token,
                "GITHUB_API_URL",
                scene.stage.github().url().toString());
        BiFunction<String, String, Run> run = (input, flag) ->
                Run.cogwheel(environment, input, "run", "-f", "-", "--history", folder.toString(), flag);
        Run unreachable = run.apply(files, "-otext");
        assertThat(unreachable.exit()).isOne();
        assertThat(unreachable.err()).contains("the task a", "voice-token", "url and token");

        String all;
        try (LoopbackModule module = LoopbackModule.start(scene, "voice", "")) {
            all = files + """

                    ---
                    {apiVersion: v1, kind: Secret, metadata: {name: voice-token, namespace: %s}, stringData: {url: 'http://%s:8080', token: '%s'}}
                    """.formatted(scene.namespace, module.address, module.token);
            assertThat(Json.read(run.apply(all, "-ojson").succeeded(), JsonNode.class)
                            .at("/heard/b/text")
                            .asText())
                    .isEqualTo("say-b");
            assertThat(lab.asked()).containsExactly("say-a", "say-b", "say-c");
        }
        assertThat(run.apply(all, "--incremental").succeeded()).contains("say-b");
        assertThat(run.apply(all, "-otext").exit()).isOne();
        assertThat(lab.asked()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "prompt: x, input: {module: m, configMapKeyRef: {name: a, key: b}},"})
    void aTaskNeedsExactlyOneOfPromptAndInput(String fields) {
        ObjectNode manifest = lab.manifest("tasks: [{id: a, " + fields + " rubric: {contentEquals: x}}]");
        assertThatThrownBy(() -> scene.apply(manifest)).hasMessageContaining(ExperimentSpec.ONE_QUESTION);
        Run plan = Run.cogwheel(Map.of(), manifest.toString(), "plan", "-f", "-");
        assertThat(plan.exit()).isOne();
        assertThat(plan.err()).contains("spec.tasks[0]: " + ExperimentSpec.ONE_QUESTION);
    }
}
