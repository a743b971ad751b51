package dev.cogwheel.testing.github;

import java.time.Duration;
import java.time.Instant;

/** Octo STS, which exchanges an OIDC token for an installation token. */
final class Sts {
    private final Accounts accounts;
    private final Repositories repositories;
    private final Account bot = new Account("octo-sts[bot]");
    private volatile StsPolicy policy = (_, _, _) -> false;

    Sts(Accounts accounts, Repositories repositories) {
        this.accounts = accounts;
        this.repositories = repositories;
    }

    void addTo(Router router) {
        router.add("GET", "/sts/exchange", this::exchange);
        router.add("POST", "/sts/exchange", this::exchange);
    }

    Account trust(StsPolicy newPolicy) {
        policy = newPolicy;
        return bot;
    }

    private Reply exchange(Call call) {
        Incoming http = call.http();
        String scope = http.parameter("scope", "");
        String identity = http.parameter("identity", "");
        if (!http.isBearer()) {
            throw new Refusal(401, "expected a bearer token");
        }
        if (scope.isEmpty() || identity.isEmpty()) {
            throw new Refusal(400, "scope and identity must be provided");
        }
        if (!policy.accepts(http.token(), scope, identity)) {
            throw new Refusal(403, "the token does not match the trust policy");
        }
        String token =
                accounts.mint(bot, Instant.now().plus(Duration.ofHours(1)), repository -> covers(scope, repository));
        return Reply.ok(Json.object().put("token", token));
    }

    private boolean covers(String scope, FakeRepository repository) {
        return scope.equalsIgnoreCase(repository.owner()) || repository.equals(repositories.named(scope));
    }
}
