package dev.cogwheel.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.text.UnreadableException;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.quarkus.runtime.annotations.QuarkusMain;
import java.io.PrintWriter;
import java.util.Collections;
import java.util.List;
import java.util.logging.Level;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

@QuarkusMain
@Command(
        name = "cogwheel",
        description = "Keeps GitHub issues true to what is declared in Kubernetes.",
        mixinStandardHelpOptions = true,
        version = "cogwheel " + Main.VERSION,
        // Exit code 2 is for an answer, such as "there are changes", and never for a mistake.
        exitCodeOnInvalidInput = 1,
        scope = ScopeType.INHERIT)
public final class Main {
    static final String VERSION = "0.1.0";

    private static final List<Class<?>> COMMANDS = List.of(
            OperatorCommand.class,
            PlanCommand.class,
            ExportCommand.class,
            QueueCommand.class,
            GraphCommand.class,
            RunCommand.class,
            ReportCommand.class,
            PinCommand.class,
            RunTrialsCommand.class,
            ImportCommand.class,
            CreateCommand.class,
            InitCommand.class,
            SuperviseCommand.class,
            McpCommand.class,
            MockMcpCommand.class,
            TrainCommand.class);

    public static void main(String... arguments) {
        // Without this the JDK will not send a proxy's password when it asks for a tunnel.
        System.setProperty("jdk.http.auth.tunneling.disabledSchemes", "");
        if (Collections.disjoint(List.of(arguments), List.of("operator", "train"))) {
            java.util.logging.Logger.getLogger("").setLevel(Level.OFF);
        }
        Heap.collectBeforeGrowing();
        System.exit(commandLine(arguments)
                .setOut(new PrintWriter(System.out, true, UTF_8))
                .setErr(new PrintWriter(System.err, true, UTF_8))
                .execute(arguments));
    }

    /** Reading every command's annotations is a sixth of a short run, so a command that is named is read alone. */
    public static CommandLine commandLine(String... arguments) {
        List<Class<?>> named = COMMANDS.stream()
                .filter(type -> arguments.length > 0
                        && type.getAnnotation(Command.class).name().equals(arguments[0]))
                .toList();
        CommandLine commandLine = new CommandLine(new Main());
        (named.isEmpty() ? COMMANDS : named).forEach(commandLine::addSubcommand);
        return commandLine
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((e, _) -> complain(
                        e.getCommandLine(),
                        e.getMessage() + "\nSee '"
                                + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'."))
                .setExecutionExceptionHandler((e, command, _) -> switch (e) {
                    case Failure _, UnreadableException _, IllegalArgumentException _ ->
                        complain(command, String.valueOf(e.getMessage()));
                    case KubernetesClientException api ->
                        complain(command, Failure.of(api).getMessage());
                    default -> throw e;
                });
    }

    private static int complain(CommandLine command, String message) {
        command.getErr().println("cogwheel: " + message);
        return 1;
    }
}
