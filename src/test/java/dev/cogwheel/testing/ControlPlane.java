package dev.cogwheel.testing;

import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.reconcile.Clusters;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A real etcd, kube-apiserver and kube-controller-manager, with the CRDs installed. */
public final class ControlPlane implements AutoCloseable {
    private final Path directory;
    private final String kubectl;
    private final KubernetesClient client;
    private Process process;

    public ControlPlane(String name) throws IOException {
        kubectl = Run.of(List.of("e2e/cluster/build.sh", "kubectl"), Map.of(), "")
                        .succeeded()
                        .strip() + "/kubectl";
        directory = Files.createTempDirectory(
                Files.createDirectories(Path.of("target", "it").toAbsolutePath()), name);
        start();
        kubectl("", "apply", "--server-side", "-f", "crds").succeeded();
        eventually(() ->
                kubectl("", "wait", "--for=condition=Established", "-f", "crds").succeeded());
        client = Clusters.client(Config.fromKubeconfig(kubeconfig().toFile()));
    }

    public void start() throws IOException {
        Files.deleteIfExists(directory.resolve("ready"));
        process = new ProcessBuilder("e2e/cluster/control-plane.sh", directory.toString())
                .redirectErrorStream(true)
                .redirectOutput(directory.resolve("script.log").toFile())
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
        eventually(() -> assertThat(directory.resolve("ready")).exists());
    }

    public void stop() {
        process.destroy();
        process.onExit().join();
    }

    public Path kubeconfig() {
        return directory.resolve("kubeconfig");
    }

    public KubernetesClient client() {
        return client;
    }

    public Run kubectl(String input, String... arguments) {
        Stream<String> fixed = Stream.of(
                kubectl,
                "--kubeconfig",
                kubeconfig().toString(),
                "--cache-dir",
                directory.resolve("cache").toString());
        return Run.of(Stream.concat(fixed, Stream.of(arguments)).toList(), Map.of(), input);
    }

    @Override
    public void close() {
        client.close();
        stop();
    }
}
