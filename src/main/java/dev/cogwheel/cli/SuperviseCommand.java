package dev.cogwheel.cli;

import dev.cogwheel.api.Durations;
import dev.cogwheel.supervisor.ModuleFile;
import dev.cogwheel.supervisor.Supervisor;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "supervise", description = "Runs a ModalityModule's workers, and serves them over HTTP.")
@io.quarkus.runtime.annotations.RegisterForReflection
final class SuperviseCommand implements Runnable {
    @Spec
    CommandSpec command;

    @Option(
            names = {"-f", "--filename"},
            paramLabel = "FILE",
            required = true,
            description = "A manifest with one ModalityModule.")
    Path file = Path.of("");

    @Option(
            names = "--listen",
            paramLabel = "[HOST]:PORT",
            description = "Where to listen. No host means loopback; any other needs COGWHEEL_TOKEN. Default: :8080.")
    String address = ":8080";

    @Option(
            names = "--linger",
            paramLabel = "DURATION",
            description = "How long to go on serving, though unready, after SIGTERM. Default: 0s.")
    String linger = "0s";

    @Override
    public void run() {
        Duration lingering = Durations.parse(linger, Duration.ZERO)
                .orElseThrow(() -> new IllegalArgumentException("--linger must be a duration, such as 0s, 5s or 1m"));
        String token =
                System.getenv().getOrDefault(Supervisor.TOKEN_VARIABLE, "").strip();
        Supervisor supervisor = new Supervisor(
                ModuleFile.read(file),
                ListenAddress.parse("--listen", address),
                token.isEmpty() ? null : token,
                command.commandLine().getErr()::println);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(supervisor, lingering)));
        command.commandLine().getOut().println(supervisor.url());
        try {
            new CountDownLatch(1).await();
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }

    private static void stop(Supervisor supervisor, Duration linger) {
        try (supervisor) {
            supervisor.announceStop();
            Thread.sleep(linger);
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
        // A signal is the only way to stop, so it is no failure; the JVM would exit with 143.
        Runtime.getRuntime().halt(0);
    }
}
