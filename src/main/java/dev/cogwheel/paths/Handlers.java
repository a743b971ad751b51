package dev.cogwheel.paths;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.cogwheel.api.HandlerSpec;
import dev.cogwheel.api.PathReconciler;
import dev.cogwheel.api.SecretRef;
import dev.cogwheel.api.Variable;
import dev.cogwheel.net.Endpoint;
import dev.cogwheel.net.Network;
import dev.cogwheel.net.SecretEntries;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.Fields;
import dev.cogwheel.reconcile.Surroundings;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Makes the handler that a spec asks for. */
record Handlers(KubernetesClient client, Network network) {
    /** Shorter values would blank out ordinary words. */
    private static final int SHORTEST_SECRET = 6;

    static void requireOne(HandlerSpec spec) {
        if (Stream.of(spec.rules(), spec.job(), spec.http(), spec.grpc(), spec.experiment())
                        .filter(Objects::nonNull)
                        .count()
                != 1) {
            throw new Failure.Terminal("InvalidSpec", "spec.handler: " + HandlerSpec.ONE);
        }
    }

    /** Whether the handler holds something of a Secret, and so has to be made anew in each pass. */
    static boolean readsSecrets(HandlerSpec spec) {
        return spec.http() != null || spec.job() != null;
    }

    Handler create(PathReconciler owner, Surroundings surroundings, Instant freshSince) {
        HandlerSpec spec = owner.getSpec().handler();
        String namespace = owner.getMetadata().getNamespace();
        if (spec.http() != null) {
            HandlerSpec.Http http = spec.http();
            Endpoint endpoint = http.secretRef() != null
                    ? Endpoint.from(SecretEntries.read(surroundings, namespace, http.secretRef(), freshSince), network)
                    : Endpoint.open("spec.handler.http.url", requireNonNullElse(http.url(), ""), network);
            return new HttpHandler(endpoint, Fields.duration("spec.handler.http.timeout", http.timeout()));
        }
        if (spec.job() != null) {
            List<String> secrets = spec.job().env().stream()
                    .flatMap(variable ->
                            Optional.ofNullable(variable.valueFrom()).map(Variable.Source::secretKeyRef).stream())
                    .flatMap(
                            ref -> SecretEntries.read(surroundings, namespace, new SecretRef(ref.name()), freshSince)
                                    .text(ref.key())
                                    .stream())
                    .flatMap(String::lines)
                    .filter(line -> line.length() >= SHORTEST_SECRET)
                    .toList();
            return new JobHandler(
                    client,
                    new JobManifests(
                            owner,
                            spec.job(),
                            Fields.duration(
                                    "spec.handler.job.timeout", spec.job().timeout())),
                    secrets);
        }
        if (spec.grpc() != null) {
            return new GrpcHandler(
                    spec.grpc().address(),
                    Fields.duration("spec.handler.grpc.timeout", spec.grpc().timeout()),
                    network);
        }
        if (spec.experiment() != null) {
            return new ExperimentHandler(client, namespace, spec.experiment().name());
        }
        return new RulesHandler(requireNonNull(spec.rules()));
    }
}
