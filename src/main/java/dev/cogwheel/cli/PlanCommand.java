package dev.cogwheel.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.Names;
import dev.cogwheel.plan.Manifests;
import dev.cogwheel.plan.PlanReport;
import dev.cogwheel.plan.Preview;
import dev.cogwheel.text.UnreadableException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "plan",
        description = "Shows what applying the files would change, and changes nothing.",
        footer = "%nExit code: 0 no changes, 2 changes, 1 an error.")
@io.quarkus.runtime.annotations.RegisterForReflection
final class PlanCommand implements Callable<Integer> {

    @Spec
    CommandSpec command;

    @Mixin
    UserOptions options;

    @Option(
            names = {"-f", "--filename"},
            required = true,
            arity = "1..*",
            paramLabel = "FILE",
            description =
                    "Manifests, a folder of them, or - for standard input. Their Secrets and ConfigMaps are used.")
    List<Path> files = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FORMAT",
            description = "text, json or yaml.")
    Output.Format format = Output.Format.TEXT;

    @Override
    public Integer call() {
        Manifests manifests = new Manifests(files, options::namespace);
        if (manifests.resources().isEmpty()) {
            throw new UnreadableException("the files hold no resource of " + Names.GROUP + "/" + Names.VERSION);
        }
        List<PlanReport> reports = new Preview(
                        options.cluster, System.getenv(), UserOptions.github(), Optional.of(RunsOptions.DEFAULT_FOLDER))
                .of(manifests);
        print(reports);
        if (reports.stream().anyMatch(report -> report.failure() != null)) {
            return 1;
        }
        return reports.stream().allMatch(report -> report.plan().work().isEmpty()) ? 0 : 2;
    }

    private void print(List<PlanReport> reports) {
        PrintWriter out = command.commandLine().getOut();
        ObjectNode tree = PlanReport.tree(reports);
        switch (format) {
            case TEXT ->
                reports.forEach(report -> (report.failure() == null
                                ? out
                                : command.commandLine().getErr())
                        .append(report.text())
                        .flush());
            case JSON -> out.append(Output.json(tree)).flush();
            case YAML -> out.append(Output.yaml(tree)).flush();
        }
    }
}
