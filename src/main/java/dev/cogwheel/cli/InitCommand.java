package dev.cogwheel.cli;

import dev.cogwheel.mcp.clients.Launch;
import dev.cogwheel.mcp.clients.Places;
import dev.cogwheel.mcp.clients.Registrar;
import dev.cogwheel.mcp.clients.Registrar.Outcome;
import dev.cogwheel.text.UnreadableException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "init",
        description = "Registers 'cogwheel mcp' with the AI tools that it finds, and describes it in ./AGENTS.md.",
        footer = {
            "%nThe server gets --read-only, --kubeconfig, --context and -n as given here.",
            "Exit code: 0 done, 1 a file was left alone."
        })
@io.quarkus.runtime.annotations.RegisterForReflection
final class InitCommand implements Callable<Integer> {
    @Spec
    CommandSpec command;

    @Mixin
    UserOptions options;

    @Option(names = "--read-only", description = "Register a server without the tools that change anything.")
    boolean readOnly;

    @Option(names = "--dry-run", description = "Say which files would change, and write none.")
    boolean dryRun;

    @Override
    public Integer call() {
        Places places = new Places(System.getenv(), Path.of("").toAbsolutePath());
        Registrar registrar = new Registrar(places, new Launch(launcher(), readOnly, flags()), dryRun);
        List<Outcome> outcomes = new ArrayList<>(registrar.registerServer());
        if (outcomes.isEmpty()) {
            command.commandLine().getOut().println("Found no AI tool. Start yours once, and run init again.");
        }
        outcomes.add(registrar.writeInstructions());
        outcomes.forEach(this::print);
        return outcomes.stream().anyMatch(outcome -> outcome.result() == Registrar.Result.REFUSED) ? 1 : 0;
    }

    private SequencedMap<String, String> flags() {
        SequencedMap<String, String> flags = new LinkedHashMap<>();
        // A tool starts the server in a folder of its own choice.
        Optional.ofNullable(options.cluster.kubeconfig)
                .ifPresent(file -> flags.put(
                        "--kubeconfig", file.toAbsolutePath().normalize().toString()));
        Optional.ofNullable(options.cluster.context).ifPresent(name -> flags.put("--context", name));
        Optional.ofNullable(options.namespace).ifPresent(name -> flags.put("-n", name));
        flags.forEach((flag, value) -> {
            if (value.isBlank()) {
                throw new IllegalArgumentException(flag + " is empty; give it a value, or leave it out");
            }
        });
        return flags;
    }

    /** The script that ran lib/quarkus-run.jar, or else this process's own binary, which is then a native one. */
    private static String launcher() {
        Path jar = Path.of(System.getProperty("java.class.path", "")).toAbsolutePath();
        Path script = jar.resolveSibling("../bin/cogwheel").normalize();
        if (jar.endsWith("lib/quarkus-run.jar") && Files.isExecutable(script)) {
            return script.toString();
        }
        return ProcessHandle.current()
                .info()
                .command()
                .filter(binary -> !binary.endsWith("/java"))
                .orElseThrow(
                        () -> new UnreadableException("the launcher cannot be found; run init through bin/cogwheel"));
    }

    private void print(Outcome outcome) {
        String verb = switch (outcome.result()) {
            case CREATED -> dryRun ? "would create" : "created";
            case UPDATED -> dryRun ? "would update" : "updated";
            case UNCHANGED -> "unchanged";
            case REFUSED -> "left alone";
        };
        command.commandLine().getOut().println(outcome.subject() + ": " + verb + " " + outcome.file());
        if (!outcome.remark().isEmpty()) {
            command.commandLine().getErr().println("cogwheel: " + outcome.file() + ": " + outcome.remark());
        }
    }
}
