package dev.cogwheel.cli;

import dev.cogwheel.knowledge.Scaffold;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "create", description = "Scaffolds a knowledge module.")
@io.quarkus.runtime.annotations.RegisterForReflection
final class CreateCommand implements Runnable {
    @Spec
    CommandSpec command;

    @Parameters(paramLabel = "NAME", description = "Such as infra-pulumi. It gets the prefix cog- if it lacks it.")
    String name = "";

    @Option(names = "--description", paramLabel = "TEXT", description = "What the module knows about.")
    String description = "";

    @Option(names = "--dir", paramLabel = "DIR", description = "The folder of modules. Default: ./modules.")
    Path dir = Path.of("modules");

    @Override
    public void run() {
        List<Path> files = Scaffold.create(dir, name, description);
        PrintWriter out = command.commandLine().getOut();
        out.println("Created " + files.getFirst().getParent() + "/");
        files.forEach(file -> out.println("  " + file));
    }
}
