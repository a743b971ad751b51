package dev.cogwheel.modalities;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cogwheel.reconcile.Entries;
import dev.cogwheel.text.Text;
import io.fabric8.kubernetes.api.model.Secret;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Optional;

/** What callers show to a module's supervisors. */
record Token(String value) {
    static final String KEY = "token";
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final int SHORTEST = 16;

    static Token random() {
        byte[] bytes = new byte[32];
        RANDOM.nextBytes(bytes);
        return new Token(HexFormat.of().formatHex(bytes));
    }

    /** A token that somebody else put in the Secret is kept if it is fit, so an edit rotates it. */
    static Optional<Token> in(Secret secret) {
        return Optional.ofNullable(Entries.of(secret).get(KEY))
                .map(bytes -> new String(bytes, UTF_8).strip())
                .filter(value -> value.length() >= SHORTEST && dev.cogwheel.net.Call.fitsHeader(value))
                .map(Token::new);
    }

    /** Goes into the pod template, so that a new token rolls the pods. */
    String fingerprint() {
        return Text.sha256("fingerprint " + value).substring(0, 12);
    }

    @Override
    public String toString() {
        return fingerprint();
    }
}
