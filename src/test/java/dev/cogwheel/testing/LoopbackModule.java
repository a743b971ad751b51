package dev.cogwheel.testing;

import static dev.cogwheel.testing.Waiting.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.api.ModalityModule;
import dev.cogwheel.reconcile.Entries;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Runs the real supervisor for a module's pod where there is no kubelet: on a loopback address of its own, which the
 * pod's status is made to name. Commands are relative to the checkout.
 */
public final class LoopbackModule implements AutoCloseable {
    /** The test worker in each role of a voice module. It hears and says UTF-16LE as PCM16. */
    public static final String VOICE = """
            modality: Voice
            image: example/voice:1
            workers:
              - {name: vad, role: Gate, op: detect, command: [python3, e2e/worker/worker.py]}
              - {name: stt, role: Decoder, op: transcribe, command: [python3, e2e/worker/worker.py]}
              - {name: tts, role: Encoder, op: synthesize, command: [python3, e2e/worker/worker.py]}
            """;

    private static final AtomicInteger NEXT_ADDRESS = new AtomicInteger();

    public final String address = "127.%d.%d.%d"
            .formatted(
                    1 + ProcessHandle.current().pid() % 250,
                    ProcessHandle.current().pid() / 250 % 250,
                    1 + NEXT_ADDRESS.incrementAndGet() % 250);
    public final String token;
    private final Process process;

    /** Applies a voice module, with the fields of the spec laid over it, and waits until it is Ready. */
    public static LoopbackModule start(Scene scene, String name, String spec) throws IOException {
        scene.apply(scene.manifest("ModalityModule", name, VOICE, spec));
        LoopbackModule module = new LoopbackModule(scene, name);
        scene.await(ModalityModule.class, name, "Synced");
        return module;
    }

    /** Takes the module's first pod that has no address. */
    public LoopbackModule(Scene scene, String name) throws IOException {
        AtomicReference<Pod> found = new AtomicReference<>();
        eventually(() -> {
            scene
                    .client
                    .pods()
                    .inNamespace(scene.namespace)
                    .withLabel("cogwheel.dev/module", name)
                    .list()
                    .getItems()
                    .stream()
                    .filter(pod -> pod.getStatus().getPodIP() == null)
                    .findFirst()
                    .ifPresent(found::set);
            assertThat(found.get()).as("a new pod").isNotNull();
        });
        Pod pod = found.get();
        token = new String(Entries.of(scene.get(Secret.class, name + "-token")).get("token"), UTF_8);
        Path manifest = Files.writeString(
                Files.createTempFile(Path.of("target/it"), "module", ".json"),
                pod.getMetadata().getAnnotations().get("cogwheel.dev/manifest"));
        process = Run.builder(
                        List.of(
                                Operator.LAUNCHER,
                                "supervise",
                                "-f",
                                manifest.toString(),
                                "--listen",
                                address + ":8080"),
                        Map.of("COGWHEEL_TOKEN", token))
                .redirectError(Path.of(manifest + ".log").toFile())
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
        assertThat(process.inputReader().readLine()).as("see %s.log", manifest).isNotNull();
        scene.client.resource(pod).subresource("status").patch(PatchContext.of(PatchType.JSON_MERGE), """
                {"status": {"phase": "Running", "podIP": "%s", "podIPs": [{"ip": "%s"}], "conditions": [{"type": "Ready", "status": "True"}]}}
                """.formatted(
                        address, address));
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
