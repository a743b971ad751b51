package dev.cogwheel.github;

import dev.cogwheel.api.Names;
import dev.cogwheel.net.Call;
import dev.cogwheel.net.Http;
import dev.cogwheel.net.Network;
import dev.cogwheel.net.Reply;
import dev.cogwheel.net.Urls;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.text.Documents;
import io.fabric8.kubernetes.api.model.ServiceAccount;
import io.fabric8.kubernetes.api.model.authentication.TokenRequestBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;

/** Trades the token of a tenant's ServiceAccount for a GitHub token. */
public final class OctoSts {
    /** The reply names no expiry; its tokens last an hour. */
    private static final Duration RENEW_AFTER = Duration.ofMinutes(20);

    private static final long SHORTEST_TOKEN_SECONDS = 600;

    private final URI url;
    private final KubernetesClient cluster;
    private final Http http;

    public OctoSts(URI url, KubernetesClient cluster, Network network) {
        this.url = url;
        this.cluster = cluster;
        // A tenant's ca.crt has no say in who receives the token.
        this.http = network.trusting("");
    }

    Access exchange(Credential.OctoSts credential, RepositoryName repository) {
        URI service = url.getPath().endsWith("/sts/exchange") ? url : Urls.below(url, "/sts/exchange");
        URI exchange = Urls.below(
                service,
                "?scope=" + Urls.encode(repository.toString()) + "&identity=" + Urls.encode(credential.identity()));
        Reply reply = http.send(Call.get(exchange).with("authorization", "Bearer " + serviceAccountToken(credential)));
        if (reply.status() == 429 || reply.status() >= 500) {
            throw new Failure.Transient("OctoStsUnavailable", "Octo STS answered " + reply.status());
        }
        String token = reply.ok() ? Replies.json(reply).path("token").asText("") : "";
        if (!Call.fitsHeader(token)) {
            throw new Failure.Terminal(
                    "OctoStsRefused",
                    "Octo STS answered " + reply.status() + " with no token; check that .github/chainguard/"
                            + credential.identity() + ".sts.yaml in " + repository + " trusts " + subject(credential));
        }
        return new Access(token, Instant.now().plus(RENEW_AFTER), null);
    }

    private String serviceAccountToken(Credential.OctoSts credential) {
        var handle =
                cluster.serviceAccounts().inNamespace(credential.namespace()).withName(credential.serviceAccount());
        ServiceAccount account = handle.get();
        if (account == null) {
            throw new Failure.Transient(
                    "ServiceAccountNotFound",
                    "the Secret's serviceAccount " + credential.serviceAccount() + " does not exist; create it");
        }
        if (account.getMetadata()
                        .getLabels()
                        .getOrDefault(Names.OCTO_STS_LABEL, "false")
                        .equals("false")
                || subject(credential).equals(ownName())) {
            throw new Failure.Transient(
                    "ServiceAccountNotAllowed",
                    "ServiceAccount " + credential.serviceAccount() + " must carry the label " + Names.OCTO_STS_LABEL
                            + "=true, and must not be the operator's own");
        }
        return handle.tokenRequest(new TokenRequestBuilder()
                        .withNewSpec()
                        .withAudiences(url.getHost())
                        .withExpirationSeconds(SHORTEST_TOKEN_SECONDS)
                        .endSpec()
                        .build())
                .getStatus()
                .getToken();
    }

    private String ownName() {
        String review = cluster.raw(
                "/apis/authentication.k8s.io/v1/selfsubjectreviews",
                "POST",
                Map.of("apiVersion", "authentication.k8s.io/v1", "kind", "SelfSubjectReview"));
        return Documents.readJson(review)
                .getFirst()
                .at("/status/userInfo/username")
                .asText();
    }

    private static String subject(Credential.OctoSts credential) {
        return "system:serviceaccount:" + credential.namespace() + ":" + credential.serviceAccount();
    }
}
