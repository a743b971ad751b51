package dev.cogwheel.github;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.cogwheel.api.GitHubTarget;
import dev.cogwheel.net.Network;
import dev.cogwheel.net.SecretEntries;
import dev.cogwheel.net.Urls;
import dev.cogwheel.reconcile.Surroundings;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** One client for each credential, however many Secrets hold it, so that its limits and listings are shared. */
public final class GitHubClients {
    private static final URI PUBLIC_API = URI.create("https://api.github.com");

    /** Longer than the hour over which writes are counted. */
    private static final Duration IDLE = Duration.ofHours(2);

    /** The whole secret is part of a key: knowing an App's id must not lead to its token. */
    private record Key(URI base, Credential credential, String scope, String authority) {}

    private record Limits(RateLimit rate, WritePacer pacer) {}

    private final Network network;
    private final WritePace pace;
    private final Optional<OctoSts> octoSts;
    private final MeterRegistry meters;
    private final Cache<Key, GitHubClient> clients =
            Caffeine.newBuilder().expireAfterAccess(IDLE).build();
    private final Cache<Key, Limits> limits =
            Caffeine.newBuilder().expireAfterAccess(IDLE).build();

    public GitHubClients(Network network, WritePace pace, Optional<OctoSts> octoSts, MeterRegistry meters) {
        this.network = network;
        this.pace = pace;
        this.octoSts = octoSts;
        this.meters = meters;
        // A label for each credential would have no bound, so these speak of all of them together.
        Gauge.builder(
                        "cogwheel.github.quota.remaining",
                        () -> rateLimits()
                                .flatMapToLong(rate -> rate.remaining().stream())
                                .asDoubleStream()
                                .min()
                                .orElse(Double.NaN))
                .register(meters);
        Gauge.builder(
                        "cogwheel.github.credentials.paused",
                        () -> rateLimits().filter(RateLimit::paused).count())
                .register(meters);
    }

    /** Reads the target's Secret, and makes no request to GitHub. */
    public GitHubClient clientFor(
            GitHubTarget target, String namespace, Surroundings surroundings, Instant freshSince) {
        RepositoryName repository = RepositoryName.of(target).folded();
        SecretEntries secret = SecretEntries.read(surroundings, namespace, target.secretRef(), freshSince);
        Credential credential = Credential.from(secret, namespace);
        URI base = Urls.below(secret.url().orElse(PUBLIC_API), "");
        // An App has an installation, with limits of its own, for each owner. Octo STS gives a token for each
        // repository.
        String installation = credential instanceof Credential.Token ? "" : repository.owner();
        String scope = credential instanceof Credential.OctoSts ? repository.toString() : installation;
        Limits shared = limits.get(
                new Key(base, credential, installation, ""),
                _ -> new Limits(new RateLimit(InstantSource.system()), new WritePacer(pace, InstantSource.system())));
        return clients.get(
                new Key(base, credential, scope, secret.text("ca.crt").orElse("")), _ -> {
                    Transport transport = new Transport(base, secret.client(network), shared.rate(), meters);
                    return new GitHubClient(transport, shared.pacer(), minter(credential, transport, secret));
                });
    }

    private Function<RepositoryName, Access> minter(Credential credential, Transport transport, SecretEntries secret) {
        return switch (credential) {
            case Credential.Token(String token) -> _ -> new Access(token, Instant.MAX, null);
            case Credential.App app -> repository -> AppTokens.mint(app, repository, transport);
            case Credential.OctoSts identity -> {
                OctoSts service = octoSts.orElseThrow(() -> secret.invalid(
                        "octoStsIdentity needs an operator that an administrator started with --octo-sts-url"));
                yield repository -> service.exchange(identity, repository);
            }
        };
    }

    private Stream<RateLimit> rateLimits() {
        return limits.asMap().values().stream().map(Limits::rate);
    }
}
