package dev.cogwheel.cli;

import static java.util.stream.Collectors.toSet;

import dev.cogwheel.api.SecretRef;
import dev.cogwheel.experiments.RunnerSettings;
import dev.cogwheel.github.WritePace;
import dev.cogwheel.knowledge.Session;
import dev.cogwheel.net.AddressGuard;
import dev.cogwheel.net.Network;
import dev.cogwheel.net.Proxies;
import dev.cogwheel.net.Urls;
import dev.cogwheel.reconcile.Controllers;
import dev.cogwheel.reconcile.OwnImage;
import dev.cogwheel.reconcile.Shard;
import dev.cogwheel.server.OperatorProcess;
import dev.cogwheel.server.OperatorSettings;
import dev.cogwheel.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

@Command(
        name = "operator",
        description = "Runs the controllers, with the pod's account or a kubeconfig.",
        footer = "%nEach flag has a variable: --health-port is COGWHEEL_HEALTH_PORT.",
        showDefaultValues = true,
        sortOptions = false,
        defaultValueProvider = OperatorCommand.FromEnvironment.class)
@io.quarkus.runtime.annotations.RegisterForReflection
final class OperatorCommand implements Runnable {
    enum LogFormat {
        TEXT,
        JSON
    }

    enum LogLevel {
        DEBUG,
        INFO,
        WARN,
        ERROR
    }

    @Mixin
    ClusterOptions cluster;

    @Option(names = "--bind-address", paramLabel = "ADDRESS", description = "Where both ports listen.")
    String bindAddress = "0.0.0.0";

    @Option(names = "--advertise-address", paramLabel = "ADDRESS", description = "Where other replicas reach this one.")
    String advertiseAddress = "127.0.0.1";

    @Option(names = "--port", description = "The port for webhooks and the API.")
    int port = 8080;

    @Option(names = "--health-port", paramLabel = "PORT", description = "The port for /q/health and /q/metrics.")
    int healthPort = 9000;

    @Option(
            names = "--watch-namespaces",
            split = ",",
            paramLabel = "NAME",
            description = "The namespaces to watch; none means all.")
    List<String> watchNamespaces = new ArrayList<>();

    @Option(
            names = "--shard",
            paramLabel = "LABEL-SELECTOR",
            description = "Acts only on the resources with these labels.")
    String shard = "";

    @Option(
            names = "--leader-elect",
            arity = "0..1",
            description = "Competes for a Lease, so that several replicas can run.")
    boolean leaderElect;

    @Option(
            names = "--lease-name",
            paramLabel = "NAME",
            description = "The Lease, in the operator's namespace. A shard adds a hash of its selector.")
    String leaseName = "cogwheel";

    @Option(
            names = "--allowed-hosts",
            split = ",",
            paramLabel = "HOST[:PORT]",
            description =
                    "The only hosts that requests may go to; *.DOMAIN covers a domain. None means all but link-local addresses.")
    List<String> allowedHosts = new ArrayList<>();

    @Option(
            names = "--github-writes-per-minute",
            paramLabel = "N",
            description = "For each credential, evenly spaced; 0 for no limit.")
    int writesPerMinute = 60;

    @Option(names = "--github-writes-per-hour", paramLabel = "N", description = "For each credential; 0 for no limit.")
    int writesPerHour = 450;

    @Option(names = "--octo-sts-url", paramLabel = "URL", description = "Turns on Octo STS, at this address.")
    String octoStsUrl = "";

    @Option(names = "--image", paramLabel = "IMAGE", description = "Cogwheel's own image, for the pods that it starts.")
    String image = "localhost/cogwheel:" + Main.VERSION;

    @Option(
            names = "--image-pull-secrets",
            split = ",",
            paramLabel = "NAME",
            description = "Secrets for pulling that image, in each pod's own namespace.")
    List<String> imagePullSecrets = new ArrayList<>();

    @Option(names = "--self-url", paramLabel = "URL", description = "Where those pods reach the operator.")
    String selfUrl = "";

    @Option(
            names = "--workqueue-server",
            arity = "0..1",
            description = "Serves the chainguard.workqueue gRPC protocol on --port.")
    boolean workqueueServer;

    @Option(
            names = "--mcp-server",
            arity = "0..1",
            description = "Serves the MCP tools at /mcp on --port, with each caller's own rights.")
    boolean mcpServer;

    @Option(names = "--mcp-read-only", arity = "0..1", description = "Hides the MCP tools that change anything.")
    boolean mcpReadOnly;

    @Option(names = "--log-format", paramLabel = "FORMAT", description = "text or json.")
    LogFormat logFormat = LogFormat.TEXT;

    @Option(names = "--log-level", paramLabel = "LEVEL", description = "debug, info, warn or error.")
    LogLevel logLevel = LogLevel.INFO;

    @Override
    public void run() {
        OperatorProcess.run(settings());
    }

    OperatorSettings settings() {
        require(
                writesPerMinute >= 0 && writesPerHour >= 0,
                "--github-writes-per-minute and --github-writes-per-hour cannot be negative; 0 turns each off");
        require(
                IntStream.of(port, healthPort).allMatch(number -> number >= 0 && number <= 65_535),
                "--port and --health-port must be from 0 to 65535");
        require(octoStsUrl.isBlank() || Urls.parse(octoStsUrl).isPresent(), "--octo-sts-url " + Urls.CURE);
        require(selfUrl.isBlank() || Urls.parse(selfUrl).isPresent(), "--self-url " + Urls.CURE);
        Set<String> namespaces = watchNamespaces.stream()
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .collect(toSet());
        String lease = shard.isBlank()
                ? leaseName
                : leaseName + "-" + Text.sha256(shard).substring(0, 8);
        return new OperatorSettings(
                cluster.config(),
                new Controllers.Scope(namespaces, flag("--shard", () -> new Shard(shard))),
                Optional.of(lease).filter(_ -> leaderElect),
                new Network(
                        flag("--allowed-hosts", () -> new AddressGuard(allowedHosts)), new Proxies(System.getenv())),
                new WritePace(writesPerMinute, writesPerHour),
                Urls.parse(octoStsUrl),
                new RunnerSettings(
                        new OwnImage(
                                image,
                                imagePullSecrets.stream()
                                        .filter(name -> !name.isBlank())
                                        .map(SecretRef::new)
                                        .toList()),
                        selfUrl,
                        allowedHosts,
                        System.getenv().entrySet().stream()
                                .filter(variable -> variable.getKey().matches("(?i)(https?|no)_proxy"))
                                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue))),
                workqueueServer,
                mcpServer ? Optional.of(mcp()) : Optional.empty(),
                new OperatorSettings.Listening(bindAddress, port, healthPort, advertised()),
                new OperatorSettings.Logging(logFormat == LogFormat.JSON, logLevel.name()));
    }

    private OperatorSettings.Mcp mcp() {
        // Such an address is a proxy's, which would lend its own credentials to every caller.
        require(
                cluster.config().getMasterUrl().startsWith("https://"),
                "--mcp-server needs an API server at an https address");
        return new OperatorSettings.Mcp(Main.VERSION, mcpReadOnly, Session.budget(System.getenv()));
    }

    private String advertised() {
        boolean bareIpv6 = advertiseAddress.contains(":") && !advertiseAddress.startsWith("[");
        String host = bareIpv6 ? "[" + advertiseAddress + "]" : advertiseAddress;
        require(
                Urls.parse("http://" + host)
                        .filter(url -> url.getHost().equals(host))
                        .isPresent(),
                "--advertise-address must be an IP address or a host name, with no port");
        return host + ":" + port;
    }

    private static void require(boolean holds, String message) {
        if (!holds) {
            throw new IllegalArgumentException(message);
        }
    }

    private static <T> T flag(String name, Supplier<T> parse) {
        try {
            return parse.get();
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(name + ": " + e.getMessage(), e);
        }
    }

    static final class FromEnvironment implements IDefaultValueProvider {
        static String variable(OptionSpec option) {
            return "COGWHEEL_"
                    + option.longestName().substring(2).replace('-', '_').toUpperCase(Locale.ROOT);
        }

        @Override
        public @Nullable String defaultValue(ArgSpec argument) {
            String value = argument instanceof OptionSpec option && !option.usageHelp() && !option.versionHelp()
                    ? System.getenv(variable(option))
                    : null;
            // A Service called cogwheel makes the kubelet set COGWHEEL_PORT to its own address.
            return value == null || value.isBlank() || value.startsWith("tcp://") ? null : value;
        }
    }
}
