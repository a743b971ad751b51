package dev.cogwheel.server;

import dev.cogwheel.experiments.RunnerSettings;
import dev.cogwheel.github.WritePace;
import dev.cogwheel.net.Network;
import dev.cogwheel.reconcile.Controllers;
import io.fabric8.kubernetes.client.Config;
import java.net.URI;
import java.util.Optional;

/**
 * What an administrator decided.
 *
 * @param lease the name of the Lease to compete for; without one, this process is taken to be the only one
 */
public record OperatorSettings(
        Config cluster,
        Controllers.Scope scope,
        Optional<String> lease,
        Network network,
        WritePace pace,
        Optional<URI> octoSts,
        RunnerSettings runners,
        boolean workqueueServer,
        Optional<Mcp> mcp,
        Listening listening,
        Logging logging) {

    /**
     * The ports.
     *
     * @param advertised HOST:PORT at which other replicas reach the main port
     */
    public record Listening(String address, int port, int healthPort, String advertised) {}

    /**
     * The settings of the MCP route.
     *
     * @param expertiseBudget in characters, for one call
     */
    public record Mcp(String version, boolean readOnly, int expertiseBudget) {}

    public record Logging(boolean json, String level) {}
}
