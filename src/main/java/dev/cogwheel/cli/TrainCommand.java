package dev.cogwheel.cli;

import com.sun.net.httpserver.HttpServer;
import io.fabric8.kubernetes.client.Config;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

/** Loads the classes that the commands need, while {@code cogwheel-train} has the JVM record them. */
@Command(name = "train", hidden = true, description = "Rehearses the commands; cogwheel-train runs it.")
@io.quarkus.runtime.annotations.RegisterForReflection
final class TrainCommand implements Callable<Integer> {
    private static String manifests(String url) {
        return """
            {apiVersion: v1, kind: Secret, metadata: {name: github}, stringData: {token: none, url: '%1$s'}}
            ---
            apiVersion: cogwheel.dev/v1alpha1
            kind: IssueSet
            metadata: {name: sample}
            spec:
              github: {repository: sample/sample, secretRef: {name: github}}
              template: {title: '{{id}}', body: '{{#if id}}{{id}}{{/if}}'}
              items: [{id: sample}]
            ---
            apiVersion: cogwheel.dev/v1alpha1
            kind: Experiment
            metadata: {name: sample}
            spec:
              target: {model: sample, url: '%1$s'}
              tasks: [{id: sample, prompt: sample, rubric: {contentContains: [sample]}}]
            """.formatted(url);
    }

    @Override
    public Integer call() throws IOException {
        // It has no routes. Every command fails on it, at once and with most of its work done.
        HttpServer nothing = HttpServer.create(new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), 0), 0);
        nothing.start();
        String url = "http://127.0.0.1:" + nothing.getAddress().getPort();
        Path folder = Files.createTempDirectory("cogwheel-train");
        try {
            String file = Files.writeString(folder.resolve("sample.yaml"), manifests(url))
                    .toString();
            Main.commandLine().execute("plan", "-f", file);
            Main.commandLine().execute("run", "-f", file, "--history", folder.toString());
        } finally {
            try (Stream<Path> files = Files.walk(folder)) {
                files.sorted(Comparator.reverseOrder())
                        .forEach(file -> file.toFile().delete());
            }
        }
        System.setProperty(Config.KUBERNETES_MASTER_SYSTEM_PROPERTY, url);
        return Main.commandLine()
                .execute("operator", "--bind-address=127.0.0.1", "--port=0", "--health-port=0", "--log-format=json");
    }
}
