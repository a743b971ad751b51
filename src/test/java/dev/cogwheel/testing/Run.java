package dev.cogwheel.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A program that has ended. */
public record Run(int exit, String out, String err) {
    public static Run of(List<String> command, Map<String, String> environment, String input) {
        try {
            ProcessBuilder builder = builder(command, environment);
            Path errors = Files.createTempFile("stderr", ".log");
            // Not a pipe, which would stall a program that answers before it has read everything.
            Path given = Files.write(Files.createTempFile("stdin", ".txt"), input.getBytes(UTF_8));
            Process process = builder.redirectInput(given.toFile())
                    .redirectError(errors.toFile())
                    .start();
            String out = new String(process.getInputStream().readAllBytes(), UTF_8);
            Run run = new Run(process.waitFor(), out, Files.readString(errors));
            Files.delete(errors);
            Files.delete(given);
            return run;
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The built product, which sees none of the developer's own credentials or clusters. */
    public static Run cogwheel(Map<String, String> environment, String input, String... arguments) {
        return of(
                Stream.concat(Stream.of(Operator.LAUNCHER), Stream.of(arguments))
                        .toList(),
                environment,
                input);
    }

    public static ProcessBuilder builder(List<String> command, Map<String, String> environment) {
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment()
                .keySet()
                .removeIf(name -> name.matches("(GITHUB|COGWHEEL|COG|OPENAI|ANTHROPIC|KUBERNETES)_.*"));
        builder.environment().put("KUBECONFIG", "/nonexistent");
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().putAll(environment);
        return builder;
    }

    public String succeeded() {
        assertThat(exit).as("exit code; %s%s", out, err).isZero();
        return out;
    }
}
