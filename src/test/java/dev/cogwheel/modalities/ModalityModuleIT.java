package dev.cogwheel.modalities;

import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.ModalityModule;
import dev.cogwheel.api.ModalityModuleStatus;
import dev.cogwheel.api.ModalityModuleStatus.State;
import dev.cogwheel.reconcile.Entries;
import dev.cogwheel.testing.LoopbackModule;
import dev.cogwheel.testing.Run;
import dev.cogwheel.testing.Scene;
import io.fabric8.kubernetes.api.model.LocalObjectReference;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The controller on a real API server. What needs a kubelet is in e2e/checks. */
class ModalityModuleIT {
    @RegisterExtension
    final Scene scene = new Scene();

    private ObjectNode module(String spec) {
        return scene.manifest("ModalityModule", "voice", LoopbackModule.VOICE, spec);
    }

    private ModalityModuleStatus await(String reason) {
        return scene.await(ModalityModule.class, "voice", reason);
    }

    private Deployment deploy(String spec) {
        scene.apply(module(spec));
        await("Progressing");
        eventually(() -> assertThat(deployment()).isNotNull());
        return deployment();
    }

    private Deployment deployment() {
        return scene.get(Deployment.class, "voice");
    }

    private String token() {
        return scene.get(Secret.class, "voice-token").getData().get("token");
    }

    @Test
    void itsPodsAreAdmittedAsRestrictedAndCarryWhatTheSpecGives() {
        scene.kubectl("", "label", "namespace", scene.namespace, "pod-security.kubernetes.io/enforce=restricted")
                .succeeded();
        scene.configMap("words", Map.of("a", "b"));
        deploy("""
                env: [{name: MODEL, value: tiny}]
                envFrom: [{secretRef: {name: hub}}]
                resources: {limits: {nvidia.com/gpu: 1, memory: 1024Mi, cpu: 0.5}}
                volumes:
                  - {name: models, mountPath: /models, readOnly: true, persistentVolumeClaim: {claimName: models}}
                  - {name: shm, mountPath: /dev/shm, emptyDir: {medium: Memory, sizeLimit: 1Gi}}
                  - {name: cache, mountPath: /cache, emptyDir: {}}
                  - {name: words, mountPath: /words, configMap: {name: words}}
                nodeSelector: {gpu: a100}
                tolerations: [{key: gpu, operator: Exists}]
                imagePullSecrets: [{name: registry}]
                """);

        eventually(() -> assertThat(
                        scene.client.pods().inNamespace(scene.namespace).list().getItems())
                .singleElement()
                .extracting(Pod::getSpec)
                .satisfies(pod -> {
                    assertThat(pod.getVolumes())
                            .extracting(volume -> volume.getName())
                            .containsExactly("cogwheel-home", "cogwheel-settings", "models", "shm", "cache", "words");
                    assertThat(pod.getShareProcessNamespace()).isTrue();
                    assertThat(pod.getSecurityContext().getFsGroup()).isEqualTo(65_532);
                    assertThat(pod.getNodeSelector()).containsEntry("gpu", "a100");
                    assertThat(pod.getTolerations())
                            .anyMatch(toleration -> toleration.getKey().equals("gpu"));
                    assertThat(pod.getImagePullSecrets())
                            .extracting(LocalObjectReference::getName)
                            .containsExactly("registry");
                    assertThat(pod.getContainers().getFirst().getEnvFrom()).hasSize(1);
                    assertThat(pod.getContainers().getFirst().getResources().getLimits())
                            .containsKey("nvidia.com/gpu");
                    assertThat(pod.getInitContainers().getFirst().getResources().getLimits())
                            .containsOnlyKeys("cpu", "memory");
                }));
        scene.requestPass(ModalityModule.class, "voice");
        assertThat(await("Progressing").endpoint).isEqualTo("http://voice." + scene.namespace + ".svc:8080");
        assertThat(deployment().getMetadata().getGeneration())
                .as("the server's defaults are no drift")
                .isOne();
        assertThat(scene.events()).noneMatch(event -> event.contains("update"));
    }

    @Test
    void editsAndDeletionsAreRepaired() {
        Deployment first = deploy("interval: 1s");
        String token = token();

        scene.patch(Deployment.class, "voice", """
                {"metadata": {"labels": {"cogwheel.dev/module": null, "team": "a"}}, "spec": {"replicas": 3, "template": {"spec": {"hostname": "added"}}}}""");
        scene.patch(
                Service.class,
                "voice",
                "{\"metadata\": {\"ownerReferences\": null}, \"spec\": {\"type\": \"NodePort\"}}");
        scene.patch(Secret.class, "voice-token", "{\"stringData\": {\"url\": \"http://elsewhere\"}}");
        eventually(() -> {
            assertThat(deployment().getSpec()).isEqualTo(first.getSpec());
            assertThat(deployment().getMetadata().getLabels()).containsKeys("cogwheel.dev/module", "team");
            assertThat(scene.get(Service.class, "voice").getSpec().getType()).isEqualTo("ClusterIP");
            assertThat(scene.get(Service.class, "voice").getMetadata().getOwnerReferences())
                    .hasSize(1);
            assertThat(Entries.of(scene.get(Secret.class, "voice-token")).get("url"))
                    .asString()
                    .contains("voice.");
        });
        assertThat(token()).isEqualTo(token);

        scene.kubectl("", "delete", "--wait=false", "deployment/voice", "service/voice", "secret/voice-token")
                .succeeded();
        eventually(() -> {
            assertThat(scene.get(Service.class, "voice")).isNotNull();
            assertThat(scene.get(Secret.class, "voice-token")).isNotNull();
            assertThat(deployment()).isNotNull();
            assertThat(deployment().getSpec().getTemplate())
                    .as("a new token rolls the pods")
                    .isNotEqualTo(first.getSpec().getTemplate());
        });
        assertThat(token()).isNotEqualTo(token);
        assertThat(scene.events()
                        + scene.kubectl("", "get", "modality", "-o", "json").succeeded())
                .doesNotContain(token, token());
    }

    @Test
    void scalingAndSuspendingRollNoPodAndARolloutRestartStands() {
        Deployment first = deploy("");

        scene.kubectl("", "scale", "modality/voice", "--replicas=3").succeeded();
        eventually(() -> assertThat(scene.kubectl(
                                "",
                                "get",
                                "modality/voice",
                                "--subresource=scale",
                                "-o",
                                "jsonpath={.status.replicas} {.status.selector}")
                        .succeeded())
                .isEqualTo("3 cogwheel.dev/module=voice"));
        scene.patch(ModalityModule.class, "voice", "{\"spec\": {\"suspend\": true}}");
        assertThat(await("Suspended").state).isEqualTo(State.STOPPED);
        assertThat(deployment().getSpec().getReplicas()).isZero();
        assertThat(deployment().getSpec().getTemplate())
                .isEqualTo(first.getSpec().getTemplate());

        scene.kubectl("", "rollout", "restart", "deployment/voice").succeeded();
        scene.patch(ModalityModule.class, "voice", "{\"spec\": {\"suspend\": false}}");
        eventually(() -> assertThat(deployment().getSpec().getReplicas()).isEqualTo(3));
        assertThat(deployment().getSpec().getTemplate().getMetadata().getAnnotations())
                .containsKey("kubectl.kubernetes.io/restartedAt");
    }

    @Test
    void aWorkerOutOfRestartsIsCrashedUntilAPassIsAskedFor() throws Exception {
        try (LoopbackModule running = LoopbackModule.start(scene, "voice", "{maxRestarts: 0, healthInterval: 1s}");
                HttpClient http = HttpClient.newHttpClient()) {
            assertThat(scene.kubectl("", "get", "modality").succeeded().replaceAll(" +", " "))
                    .contains("voice True Synced Healthy Voice", "1 of 1 pod serving");

            http.send(
                    HttpRequest.newBuilder(URI.create("http://" + running.address + ":8080/v1/workers/stt/crash"))
                            .header("authorization", "Bearer " + running.token)
                            .POST(HttpRequest.BodyPublishers.ofString("{}"))
                            .build(),
                    HttpResponse.BodyHandlers.discarding());
            ModalityModuleStatus crashed = await("WorkerCrashed");
            assertThat(crashed.state).isEqualTo(State.CRASHED);
            assertThat(crashed.condition("Stalled").orElseThrow().message()).contains("worker stt", "out of cheese");
            assertThat(crashed.workers)
                    .extracting(ModalityModuleStatus.Worker::state)
                    .containsExactly(State.HEALTHY, State.CRASHED, State.HEALTHY);

            scene.requestPass(ModalityModule.class, "voice");
            assertThat(await("Synced").state).isEqualTo(State.HEALTHY);
        }
    }

    @Test
    void textNeedsNoPodAndLosesTheOneItHad() {
        deploy("modality: Text");

        scene.apply(scene.manifest("ModalityModule", "voice", "modality: Text", ""));
        assertThat(await("Synced").endpoint).isNull();
        assertThat(deployment()).isNull();
        assertThat(scene.get(Service.class, "voice")).isNull();
    }

    @Test
    void anotherOwnersServiceIsLeftAlone() {
        scene.kubectl("", "create", "service", "clusterip", "voice", "--tcp=80").succeeded();
        scene.apply(module("interval: 1s"));
        assertThat(Scene.ready(await("NameTaken")).message()).contains("Service/voice");
        assertThat(deployment()).isNull();

        scene.kubectl("", "delete", "--wait=false", "service/voice").succeeded();
        await("Progressing");
    }

    @Test
    void whatKubernetesRefusesIsSaid() {
        scene.apply(module("resources: {requests: {memory: 2Gi}, limits: {memory: 1Gi}}"));
        assertThat(Scene.ready(await("InvalidSpec")).message()).contains("resources.requests");
        scene.apply(module("resources: {limits: {memory: lots}}"));
        assertThat(Scene.ready(await("InvalidSpec")).message()).contains("quantities");
        scene.apply(module("volumes: [{name: words, mountPath: /words, configMap: {name: absent}}]"));
        assertThat(Scene.ready(await("ConfigMapNotFound")).message()).contains("absent");

        scene.apply(module("resources: {limits: {memory: lots}}"));
        assertThat(await("InvalidSpec").state).isEqualTo(State.DEGRADED);
        scene.apply(module("{suspend: true, resources: {limits: {memory: lots}}}"));
        await("Suspended");
        assertThat(deployment().getSpec().getReplicas())
                .as("a mistake keeps no pod running")
                .isZero();
    }

    @Test
    void aDryRunAndThePlanCommandShowTheSamePlanAndChangeNothing() {
        assertThat(Run.cogwheel(Map.of(), module("").toString(), "plan", "-f", "-")
                        .out())
                .contains("3 to create", "+ Deployment/voice");
        scene.apply(module("dryRun: true"));
        assertThat(await("DryRun").plan.creates()).isEqualTo(3);
        assertThat(deployment()).isNull();

        deploy("");
        String kubeconfig = scene.stage.cluster().kubeconfig().toString();
        assertThat(Run.cogwheel(Map.of(), module("").toString(), "plan", "-f", "-", "--kubeconfig", kubeconfig)
                        .succeeded())
                .contains("no changes");
        assertThat(Run.cogwheel(
                                Map.of(),
                                module("replicas: 2").toString(),
                                "plan",
                                "-f",
                                "-",
                                "--kubeconfig",
                                kubeconfig)
                        .out())
                .contains("1 to update", "spec.replicas: 1 -> 2");
        assertThat(deployment().getSpec().getReplicas()).isOne();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            workers: []                                                              | must name a worker
            modality: voice                                                          | supported values
            workers: [{name: a, command: [x]}, {name: a, command: [x]}]              | a name of its own
            workers: [{name: a, role: Gate, command: [x]}]                           | role and op together
            workers: [{name: a, role: Gate, op: o, command: [x]}, {name: b, role: Gate, op: o, command: [x]}] | each role to one worker
            volumes: [{name: a, mountPath: /a}]                                      | give one of
            volumes: [{name: a, mountPath: /opt/cogwheel/lib, emptyDir: {}}]         | outside /opt/cogwheel
            requestTimeout: soon                                                     | such as 30s
            """)
    void badInputIsRefusedAtApplyTime(String spec, String message) {
        assertThatThrownBy(() -> scene.apply(module(spec))).hasMessageContaining(message);
    }

    @Test
    void aNameThatNoServiceCanHaveIsRefused() {
        assertThatThrownBy(() -> scene.apply(scene.manifest("ModalityModule", "voice.v2", "modality: Text", "")))
                .hasMessageContaining("names a Service");
    }
}
