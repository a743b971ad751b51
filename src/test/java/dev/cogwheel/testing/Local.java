package dev.cogwheel.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cogwheel.api.GitHubTarget;
import dev.cogwheel.api.SecretRef;
import dev.cogwheel.github.GitHubClient;
import dev.cogwheel.github.GitHubClients;
import dev.cogwheel.github.WritePace;
import dev.cogwheel.net.AddressGuard;
import dev.cogwheel.net.Network;
import dev.cogwheel.net.Proxies;
import dev.cogwheel.reconcile.Surroundings;
import dev.cogwheel.testing.github.FakeGitHub;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The product's clients, aimed at a stand-in, with no cluster. */
public final class Local {
    private Local() {}

    public static Network network() {
        return new Network(new AddressGuard(List.of("127.0.0.1")), new Proxies(Map.of()));
    }

    public static GitHubClient client(FakeGitHub github, String token) {
        Surroundings oneSecret = new Surroundings() {
            @Override
            public Optional<Map<String, byte[]>> secret(String namespace, String name, Instant freshSince) {
                return Optional.of(Map.of(
                        "token",
                        token.getBytes(UTF_8),
                        "url",
                        github.url().toString().getBytes(UTF_8)));
            }

            @Override
            public Optional<Map<String, byte[]>> configMap(String namespace, String name) {
                return Optional.empty();
            }
        };
        return new GitHubClients(network(), new WritePace(0, 0), Optional.empty(), new SimpleMeterRegistry())
                .clientFor(
                        new GitHubTarget("acme/infra", new SecretRef("github")), "default", oneSecret, Instant.EPOCH);
    }
}
