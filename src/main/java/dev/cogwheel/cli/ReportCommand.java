package dev.cogwheel.cli;

import dev.cogwheel.experiments.Runs;
import dev.cogwheel.store.FileTable;
import dev.cogwheel.store.Table;
import io.fabric8.kubernetes.client.KubernetesClient;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "report", description = "Shows an Experiment's results.")
@io.quarkus.runtime.annotations.RegisterForReflection
final class ReportCommand implements Runnable {
    @Spec
    CommandSpec command;

    @Mixin
    RunsOptions options;

    @Parameters(paramLabel = "NAME", description = "The Experiment.")
    String name = "";

    @Option(names = "--run", paramLabel = "RUN", description = "Default: the newest.")
    @Nullable
    String run;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FORMAT",
            description = "text, json, yaml, junit or html.")
    ReportFormat format = ReportFormat.TEXT;

    @Override
    public void run() {
        command.commandLine()
                .getOut()
                .append(format.render(Runs.report(name, table(), run)))
                .flush();
    }

    private Table table() {
        if (options.local()) {
            return FileTable.read(options.file(name));
        }
        try (KubernetesClient client = options.client()) {
            return Runs.stored(client, options.experiment(client, name));
        }
    }
}
