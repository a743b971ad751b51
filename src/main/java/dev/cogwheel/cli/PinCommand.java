package dev.cogwheel.cli;

import dev.cogwheel.experiments.Runs;
import dev.cogwheel.store.FileTable;
import dev.cogwheel.store.Table;
import io.fabric8.kubernetes.client.KubernetesClient;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "pin", description = "Makes a run the baseline that later ones are compared with.")
@io.quarkus.runtime.annotations.RegisterForReflection
final class PinCommand implements Runnable {
    @Spec
    CommandSpec command;

    @Mixin
    RunsOptions options;

    @Parameters(index = "0", paramLabel = "NAME", description = "The Experiment.")
    String name = "";

    @Parameters(index = "1", paramLabel = "RUN", description = "A complete run, such as run-3.")
    String run = "";

    @Override
    public void run() {
        if (options.local()) {
            Runs.requireComplete(FileTable.read(options.file(name)), run);
            try (Table table = new FileTable(options.file(name))) {
                Runs.pinLocally(table, run);
            }
        } else {
            pinInCluster();
        }
        command.commandLine().getOut().println(run + " is the baseline of " + name);
    }

    private void pinInCluster() {
        try (KubernetesClient client = options.client()) {
            Runs.pin(client, options.experiment(client, name), run);
        }
    }
}
