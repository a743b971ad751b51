package dev.cogwheel.cli;

import static java.util.Objects.requireNonNullElse;

import dev.cogwheel.github.GitHubClients;
import dev.cogwheel.github.WritePace;
import dev.cogwheel.net.AddressGuard;
import dev.cogwheel.net.Network;
import dev.cogwheel.net.Proxies;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of every command that a person runs. */
@io.quarkus.runtime.annotations.RegisterForReflection
final class UserOptions {
    @Mixin
    ClusterOptions cluster;

    @Option(
            names = {"-n", "--namespace"},
            paramLabel = "NAME",
            description = "The namespace. Default: the kubeconfig's, or else default.")
    @Nullable
    String namespace;

    String namespace() {
        namespace = currentNamespace();
        return namespace;
    }

    /** Not remembered, for a process that outlives a switch of context. */
    String currentNamespace() {
        return namespace == null ? requireNonNullElse(cluster.config().getNamespace(), "default") : namespace;
    }

    static Network network() {
        Network network = new Network(new AddressGuard(List.of()), new Proxies(System.getenv()));
        Runtime.getRuntime().addShutdownHook(new Thread(network::shutDown));
        return network;
    }

    /** Commands only read from GitHub, so they need no pacing, and nobody reads their metrics. */
    static GitHubClients github() {
        return new GitHubClients(network(), new WritePace(0, 0), Optional.empty(), new SimpleMeterRegistry());
    }
}
