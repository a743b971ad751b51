package dev.cogwheel.testing.github;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.Set;
import java.util.TreeSet;

/** The routes about users, Apps and installations. */
final class IdentityRoutes {
    private final Accounts accounts;

    IdentityRoutes(Accounts accounts) {
        this.accounts = accounts;
    }

    void addTo(Router router) {
        router.add("GET", "/user", IdentityRoutes::currentUser);
        router.add("GET", "/users/([^/]+)", this::namedUser);
        router.add("GET", "/rate_limit", IdentityRoutes::rateLimit);
        router.add("GET", "/app", call -> Reply.ok(call.payloads().app(requireApp(call.caller()))));
        router.add("GET", "/app/installations/(\\d+)", call -> installation(call, installed(call)));
        router.add("POST", "/app/installations/(\\d+)/access_tokens", this::accessToken);
        router.repository("GET", "/installation", call -> installation(call, requireApp(call.caller())));
    }

    static App requireApp(Caller caller) {
        if (caller.kind() != Caller.Kind.APP) {
            throw Jwt.undecodable();
        }
        return caller.app();
    }

    private static Reply currentUser(Call call) {
        return switch (call.caller().kind()) {
            case USER -> Reply.ok(call.payloads().user(call.login()));
            case INSTALLATION -> Reply.error(403, "Resource not accessible by integration");
            case APP -> Accounts.badCredentials().reply();
            case ANONYMOUS -> Reply.error(401, "Requires authentication");
        };
    }

    private Reply namedUser(Call call) {
        Account user = accounts.user(call.group(1)).orElseThrow(Refusal::notFound);
        return Reply.ok(call.payloads().user(user.login()));
    }

    private static Reply rateLimit(Call call) {
        Account account = call.caller().account();
        if (account == null) {
            throw new Refusal(401, "Requires authentication");
        }
        ObjectNode core = account.primaryQuota().json();
        ObjectNode body = Json.object();
        body.putObject("resources").set("core", core);
        body.set("rate", core);
        return Reply.ok(body);
    }

    private static App installed(Call call) {
        App app = requireApp(call.caller());
        if (!call.group(1).equals(Long.toString(app.installationId()))) {
            throw Refusal.notFound();
        }
        return app;
    }

    private static Reply installation(Call call, App app) {
        String owner =
                call.repository() == null ? app.slug() : call.repository().owner();
        return Reply.ok(call.payloads().installation(app, owner));
    }

    private Reply accessToken(Call call) {
        App app = installed(call);
        Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        call.http().json().path("repositories").forEach(name -> names.add(name.asText()));
        Instant expiry = app.nextTokenExpiry();
        String token = accounts.mint(
                app.account(), expiry, repository -> names.isEmpty() || names.contains(repository.name()));
        ObjectNode body = Json.object()
                .put("token", token)
                .put("expires_at", expiry.toString())
                .put("repository_selection", names.isEmpty() ? "all" : "selected");
        body.set("permissions", Payloads.appPermissions());
        return Reply.json(201, body);
    }
}
