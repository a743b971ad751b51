package dev.cogwheel.cli;

import static java.util.Objects.requireNonNull;

import dev.cogwheel.api.CommonStatus;
import dev.cogwheel.api.Condition;
import dev.cogwheel.api.Durations;
import dev.cogwheel.api.Experiment;
import dev.cogwheel.api.ExperimentStatus;
import dev.cogwheel.api.ModalityModule;
import dev.cogwheel.api.Names;
import dev.cogwheel.experiments.Runs;
import dev.cogwheel.experiments.report.Report;
import dev.cogwheel.net.Endpoint;
import dev.cogwheel.net.SecretEntries;
import dev.cogwheel.plan.LocalSurroundings;
import dev.cogwheel.plan.Manifests;
import dev.cogwheel.store.FileTable;
import dev.cogwheel.store.Table;
import dev.cogwheel.supervisor.ModuleClient;
import dev.cogwheel.text.Text;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "run",
        description = "Runs an Experiment in the cluster, or with -f here, and shows its results.",
        footer = "%nExit code: 0 no regression, 2 a regression, 1 an error.")
@io.quarkus.runtime.annotations.RegisterForReflection
final class RunCommand implements Callable<Integer> {
    private static final Duration POLL = Duration.ofMillis(300);
    private static final Duration UNTAKEN = Duration.ofMinutes(1);
    private static final Duration MODULE_TIMEOUT = Duration.ofMinutes(10);
    private static final int BAR = 30;

    @Spec
    CommandSpec command;

    @Mixin
    RunsOptions options;

    @Parameters(
            paramLabel = "NAME",
            arity = "0..1",
            description = "The Experiment. With -f, one of those in the files.")
    @Nullable
    String name;

    @Option(
            names = {"-f", "--filename"},
            paramLabel = "FILE",
            description =
                    "Runs the Experiments in these manifests with no cluster, and keeps their history in .cogwheel/.")
    List<Path> files = new ArrayList<>();

    @Option(names = "--incremental", description = "With -f, runs only the cells that changed.")
    boolean incremental;

    @Option(
            names = "--timeout",
            paramLabel = "DURATION",
            description = "How long to wait for a run in the cluster. Default: 6h.")
    String timeout = "6h";

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FORMAT",
            description = "text, json, yaml, junit or html.")
    ReportFormat format = ReportFormat.TEXT;

    @Override
    public Integer call() throws InterruptedException {
        if (files.isEmpty() && name == null) {
            throw new IllegalArgumentException("name an Experiment, or give -f FILE");
        }
        List<Report> reports = files.isEmpty() ? List.of(inCluster(requireNonNull(name))) : locally();
        draw("");
        reports.forEach(report ->
                command.commandLine().getOut().append(format.render(report)).flush());
        if (reports.stream().anyMatch(report -> !report.regressions().isEmpty())) {
            return 2;
        }
        List<String> warnings =
                reports.stream().flatMap(report -> report.warnings().stream()).toList();
        warnings.forEach(warning -> command.commandLine().getErr().println("cogwheel: " + Text.oneLine(warning)));
        return warnings.isEmpty() ? 0 : 1;
    }

    private List<Report> locally() throws InterruptedException {
        Manifests manifests = new Manifests(files, options.user::namespace);
        List<Experiment> experiments = manifests.resources().stream()
                .filter(Experiment.class::isInstance)
                .map(Experiment.class::cast)
                .filter(found -> name == null || name.equals(found.ref().name()))
                .toList();
        if (experiments.isEmpty() || (experiments.size() > 1 && format != ReportFormat.TEXT)) {
            throw new IllegalArgumentException(
                    experiments.isEmpty()
                            ? "the files hold no such Experiment"
                            : "the files hold several Experiments, and that format holds one; name it");
        }
        List<Report> reports = new ArrayList<>();
        for (Experiment experiment : experiments) {
            try (LocalSurroundings surroundings = new LocalSurroundings(
                            manifests, options.user.cluster, System.getenv(), _ -> Optional.empty());
                    Table table = new FileTable(options.file(experiment.ref().name()))) {
                Runs.runLocally(
                        experiment,
                        table,
                        incremental,
                        surroundings,
                        UserOptions.github(),
                        UserOptions.network(),
                        (namespace, module) -> reach(surroundings, namespace, module),
                        this::show);
                reports.add(Runs.report(experiment.ref().name(), table, null));
            }
        }
        return reports;
    }

    /** Through the Secret that the controller makes for a module, or one like it in the files. */
    private static ModuleClient reach(LocalSurroundings surroundings, String namespace, String module) {
        SecretEntries secret =
                SecretEntries.read(surroundings, namespace, ModalityModule.tokenSecret(module), Instant.now());
        return new ModuleClient(Endpoint.from(secret, UserOptions.network()), MODULE_TIMEOUT);
    }

    private Report inCluster(String experimentName) throws InterruptedException {
        try (KubernetesClient client = options.client()) {
            Experiment experiment = options.experiment(client, experimentName);
            Instant end = Instant.now()
                    .plus(Durations.parse(timeout)
                            .orElseThrow(() -> new IllegalArgumentException("--timeout " + Durations.CURE)));
            Runs.request(client, experiment);
            Instant deadline = Instant.now().plus(UNTAKEN);
            while (true) {
                Thread.sleep(POLL);
                if (Instant.now().isAfter(end)) {
                    throw new IllegalArgumentException(
                            "the run has not ended within --timeout; it goes on in the cluster");
                }
                experiment = options.experiment(client, experimentName);
                ExperimentStatus status = experiment.status();
                // Somebody's later request replaces this one, and its run serves as well.
                boolean taken = Objects.equals(
                        status.lastHandledRunAt,
                        experiment.getMetadata().getAnnotations().get(Names.RUN_REQUEST));
                String state = status.condition(Condition.READY)
                        .map(Condition::message)
                        .orElse("no operator has seen it");
                if (taken
                        ? status.health == CommonStatus.Health.SUSPENDED
                        : Instant.now().isAfter(deadline)) {
                    throw new IllegalArgumentException("the run is not under way: " + state);
                }
                if (taken && status.lastRun != null) {
                    deadline = Instant.now().plus(UNTAKEN);
                    show(status.lastRun);
                    if (status.condition(Condition.RECONCILING).isEmpty()) {
                        return Runs.report(experimentName, Runs.stored(client, experiment), null);
                    }
                }
            }
        }
    }

    private void show(ExperimentStatus.Run run) {
        int done = run.passed() + run.failed() + run.errored();
        int filled = BAR * done / Math.max(1, run.total());
        draw("%s [%s%s] %d/%d, %d failed, %d errored"
                .formatted(
                        run.id(),
                        "#".repeat(filled),
                        " ".repeat(BAR - filled),
                        done,
                        run.total(),
                        run.failed(),
                        run.errored()));
    }

    /** Only on a terminal, where the next line can take its place. */
    @SuppressWarnings("SystemConsoleNull")
    private void draw(String line) {
        if (System.console() != null && System.console().isTerminal()) {
            command.commandLine().getErr().append("\r\u001b[K").append(line).flush();
        }
    }
}
