package dev.cogwheel.net;

import dev.cogwheel.api.SecretRef;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.Surroundings;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import java.net.URI;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;

/** A Secret's entries as text, with complaints that name the key and never show its value. */
public final class SecretEntries {
    private final String name;
    private final Map<String, byte[]> entries;

    private SecretEntries(String name, Map<String, byte[]> entries) {
        this.name = name;
        this.entries = entries;
    }

    /** A missing Secret is no reason to stall: it often arrives moments after the resource that names it. */
    public static SecretEntries read(Surroundings surroundings, String namespace, SecretRef ref, Instant freshSince) {
        return surroundings
                .secret(namespace, ref.name(), freshSince)
                .map(entries -> new SecretEntries(ref.name(), entries))
                .orElseThrow(() -> new Failure.Transient(
                        "SecretNotFound",
                        "secretRef names the Secret " + ref.name() + ", which does not exist in namespace " + namespace
                                + "; create it"));
    }

    /** The entry without the white space that editors and {@code echo} add. */
    public Optional<String> text(String key) {
        try {
            return Optional.ofNullable(entries.get(key))
                    .map(Text::decode)
                    .map(String::strip)
                    .filter(value -> !value.isEmpty());
        } catch (UnreadableException e) {
            throw invalid(key + ": " + e.getMessage());
        }
    }

    public Optional<String> token(String key) {
        Optional<String> token = text(key);
        if (token.isPresent() && !Call.fitsHeader(token.get())) {
            throw invalid(key + " must be the token alone, with no spaces, line breaks or accents");
        }
        return token;
    }

    public Optional<URI> url() {
        return text("url").map(url -> Urls.parse(url).orElseThrow(() -> invalid("url " + Urls.CURE)));
    }

    /** A client that trusts the Secret's {@code ca.crt}. */
    public Http client(Network network) {
        try {
            return network.trusting(text("ca.crt").orElse(""));
        } catch (UnreadableException e) {
            throw invalid("ca.crt " + e.getMessage());
        }
    }

    public Failure invalid(String problem) {
        return new Failure.Terminal("InvalidSecret", "Secret " + name + ": " + problem).checkedEachInterval();
    }
}
