package dev.cogwheel.testing.github;

import java.security.PublicKey;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/** Knows every credential, and tells who a request comes from. */
final class Accounts {
    private record Grant(Caller caller, Instant expiry) {}

    private final Map<String, Account> users = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<String, Grant> grants = new HashMap<>();
    private final Map<String, App> appsByIssuer = new ConcurrentHashMap<>();

    static Refusal badCredentials() {
        return new Refusal(401, "Bad credentials");
    }

    synchronized Account addUser(String login, String token) {
        Account account = users.computeIfAbsent(login, Account::new);
        grants.put(token, new Grant(new Caller(Caller.Kind.USER, account, null, _ -> true), Instant.MAX));
        return account;
    }

    synchronized Optional<Account> user(String login) {
        return Optional.ofNullable(users.get(login));
    }

    App addApp(long id, String slug, PublicKey key, long installationId) {
        App app = new App(id, slug, key, installationId);
        appsByIssuer.put(Long.toString(id), app);
        return app;
    }

    synchronized String mint(Account bot, Instant expiry, Predicate<FakeRepository> scope) {
        String token = "ghs_" + UUID.randomUUID().toString().replace("-", "");
        grants.put(token, new Grant(new Caller(Caller.Kind.INSTALLATION, bot, null, scope), expiry));
        return token;
    }

    synchronized void revoke(String token) {
        grants.remove(token);
    }

    synchronized void expireInstallationTokens() {
        grants.values().removeIf(grant -> grant.caller().kind() == Caller.Kind.INSTALLATION);
    }

    synchronized Caller authenticate(Incoming http) {
        String token = http.token();
        if (token == null) {
            return Caller.ANONYMOUS;
        }
        Grant grant = grants.get(token);
        boolean hasScheme = !token.equals(http.header("Authorization"));
        if (hasScheme && grant != null && Instant.now().isBefore(grant.expiry())) {
            return grant.caller();
        }
        if (http.isBearer() && Jwt.resembles(token)) {
            return new Caller(Caller.Kind.APP, null, Jwt.verify(token, appsByIssuer), _ -> true);
        }
        throw badCredentials();
    }
}
