package dev.cogwheel.cli;

import dev.cogwheel.knowledge.Session;
import dev.cogwheel.mcp.tools.Caller;
import dev.cogwheel.mcp.tools.Protocol;
import dev.cogwheel.mcp.tools.Stdio;
import dev.cogwheel.net.Network;
import io.fabric8.kubernetes.client.Config;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "mcp", description = "Serves Cogwheel's tools to an AI tool, over MCP on standard input and output.")
@io.quarkus.runtime.annotations.RegisterForReflection
final class McpCommand implements Callable<Integer> {
    private static final Path DEFAULT_MODULES = Path.of("modules");

    @Mixin
    UserOptions options;

    @Option(names = "--read-only", description = "Hides the tools that change anything.")
    boolean readOnly;

    @Option(
            names = "--modules",
            paramLabel = "DIR",
            description = "A folder of knowledge modules; may be repeated. Default: ./modules.")
    List<Path> modules = new ArrayList<>();

    /** The kubeconfig is read at each call, so that a new login needs no restart. */
    private record User(UserOptions options, Session session, Network network, List<Path> folders) implements Caller {
        @Override
        public List<Path> moduleFolders() {
            return folders.isEmpty() && Files.isDirectory(DEFAULT_MODULES) ? List.of(DEFAULT_MODULES) : folders;
        }

        @Override
        public Optional<Config> cluster() {
            return Optional.of(options.cluster.config()).filter(ClusterOptions::leadsToCluster);
        }

        @Override
        public String namespace() {
            return options.currentNamespace();
        }

        @Override
        public boolean guest() {
            return false;
        }

        @Override
        public Map<String, String> environment() {
            return System.getenv();
        }
    }

    @Override
    public Integer call() throws IOException {
        for (Path folder : modules) {
            if (!Files.isDirectory(folder)) {
                throw new IllegalArgumentException("--modules: " + folder + " is no folder");
            }
        }
        if (options.cluster.named()) {
            // A mistyped flag is told at once.
            var _ = options.cluster.config();
        }
        User user = new User(options, new Session(Session.budget(System.getenv())), UserOptions.network(), modules);
        // Whatever a library prints must not land among the messages.
        PrintStream out = System.out;
        System.setOut(System.err);
        new Stdio(new Protocol(Main.VERSION, readOnly), user, out).serve(System.in);
        return 0;
    }
}
