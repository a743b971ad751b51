package dev.cogwheel.github;

import dev.cogwheel.net.SecretEntries;
import java.security.PrivateKey;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The three ways to authenticate. None of them prints its secret. */
sealed interface Credential {
    static Credential from(SecretEntries secret, String namespace) {
        List<String> given = Stream.of("token", "appId", "octoStsIdentity")
                .filter(key -> secret.text(key).isPresent())
                .toList();
        if (given.size() != 1) {
            throw secret.invalid((given.isEmpty() ? "it has no credential" : "it has " + String.join(" and ", given))
                    + "; give one of: token; appId and privateKey; octoStsIdentity and serviceAccount");
        }
        return switch (given.getFirst()) {
            case "token" -> new Token(secret.token("token").orElseThrow());
            case "appId" ->
                new App(
                        secret.token("appId").orElseThrow(),
                        secret.text("privateKey")
                                .flatMap(PrivateKeys::parse)
                                .orElseThrow(
                                        () -> secret.invalid(
                                                "appId needs privateKey: the App's unencrypted RSA key in PEM form, as GitHub gives it")),
                        secret.text("installationId")
                                .map(id -> installation(id, secret))
                                .orElse(null));
            default ->
                new OctoSts(
                        secret.text("octoStsIdentity").orElseThrow(),
                        namespace,
                        secret.text("serviceAccount")
                                .filter(name -> name.matches("[a-z0-9][a-z0-9.-]{0,252}"))
                                .orElseThrow(() -> secret.invalid(
                                        "octoStsIdentity needs serviceAccount, the name of one in this namespace")));
        };
    }

    private static Long installation(String id, SecretEntries secret) {
        if (!id.matches("[0-9]{1,18}")) {
            throw secret.invalid("installationId must be a number; leave it out to have it looked up");
        }
        return Long.valueOf(id);
    }

    record Token(String value) implements Credential {
        @Override
        public String toString() {
            return "token";
        }
    }

    record App(String id, PrivateKey key, @Nullable Long installation) implements Credential {
        @Override
        public String toString() {
            return "App " + id;
        }
    }

    record OctoSts(String identity, String namespace, String serviceAccount) implements Credential {}
}
