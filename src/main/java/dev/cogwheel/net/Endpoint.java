package dev.cogwheel.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.text.Text;
import java.net.URI;
import java.util.Optional;

/** An address with the credential that may be sent to it. */
public record Endpoint(URI url, Optional<String> token, Http http) {
    private static final int QUOTE_LENGTH = 300;

    /** An address from a spec, which gets no credential. */
    public static Endpoint open(String field, String url, Network network) {
        return new Endpoint(
                Urls.parse(url).orElseThrow(() -> new Failure.Terminal("InvalidSpec", field + " " + Urls.CURE)),
                Optional.empty(),
                network.trusting(""));
    }

    public static Endpoint from(SecretEntries secret, Network network) {
        return new Endpoint(
                secret.url().orElseThrow(() -> secret.invalid("it needs url")),
                secret.token("token"),
                secret.client(network));
    }

    public Reply send(Call call) {
        return http.send(token.map(value -> call.with("authorization", "Bearer " + value))
                .orElse(call));
    }

    /** The start of a reply, fit for status. */
    public String quote(Reply reply) {
        return Text.cut(Text.oneLine(redact(new String(reply.body(), UTF_8))), QUOTE_LENGTH);
    }

    public String redact(String text) {
        return token.map(value -> text.replace(value, "[credential]")).orElse(text);
    }

    @Override
    public String toString() {
        return url.getRawAuthority();
    }
}
