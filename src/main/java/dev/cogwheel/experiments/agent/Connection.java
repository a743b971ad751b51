package dev.cogwheel.experiments.agent;

import dev.cogwheel.api.ModelTarget;
import dev.cogwheel.net.Call;
import dev.cogwheel.net.Endpoint;
import dev.cogwheel.net.Http;
import dev.cogwheel.net.Network;
import dev.cogwheel.net.Reply;
import dev.cogwheel.net.SecretEntries;
import dev.cogwheel.net.Urls;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.Fields;
import dev.cogwheel.reconcile.Surroundings;
import dev.cogwheel.text.Text;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** A target, resolved: where its requests go, in which form and with which key. */
record Connection(String field, URI url, Optional<String> key, Http http, Duration timeout, Dialect dialect) {
    private static final int MAX_REPLY = 8 << 20;
    private static final int QUOTE_LENGTH = 300;

    static Connection to(
            String field,
            ModelTarget target,
            String namespace,
            Surroundings surroundings,
            Instant freshSince,
            Network network) {
        Duration timeout = Fields.duration(field + ".timeout", target.timeout());
        Endpoint base;
        if (target.url() != null && target.secretRef() == null) {
            base = Endpoint.open(field + ".url", target.url(), network);
        } else if (target.secretRef() != null && target.url() == null) {
            base = from(SecretEntries.read(surroundings, namespace, target.secretRef(), freshSince), target, network);
        } else {
            throw new Failure.Terminal("InvalidSpec", field + " needs either url or secretRef");
        }
        Dialect dialect = switch (target.provider()) {
            case OPEN_AI ->
                new OpenAi(
                        target,
                        OpenAi.HOME.getHost().equalsIgnoreCase(base.url().getHost()));
            case ANTHROPIC -> new Anthropic(target);
        };
        // Azure takes the API's version as a query.
        String query = base.url().getRawQuery() == null ? "" : "?" + base.url().getRawQuery();
        URI url = Urls.below(base.url(), dialect.path(base.url()) + query);
        return new Connection(field, url, base.token(), base.http(), timeout, dialect);
    }

    private static Endpoint from(SecretEntries secret, ModelTarget target, Network network) {
        Optional<String> key = secret.token("apiKey");
        // A server of one's own may need a Secret only for its ca.crt.
        if (key.isEmpty() && secret.url().isEmpty()) {
            throw secret.invalid("it needs apiKey");
        }
        URI home = target.provider() == ModelTarget.Provider.ANTHROPIC ? Anthropic.HOME : OpenAi.HOME;
        return new Endpoint(secret.url().orElse(home), key, secret.client(network));
    }

    Reply post(String body) {
        return http.send(dialect.sign(Call.json("POST", url, body).limitedTo(timeout, MAX_REPLY), key));
    }

    /** What the endpoint said, fit for status. */
    String quote(String what, String words) {
        String safe = Text.oneLine(
                key.map(value -> words.replace(value, "[credential]")).orElse(words));
        return this + " answered " + what + (safe.isEmpty() ? "" : ": " + Text.cut(safe, QUOTE_LENGTH));
    }

    @Override
    public String toString() {
        return field + " at " + url.getRawAuthority();
    }
}
