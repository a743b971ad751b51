package dev.cogwheel.testing.github;

import java.util.Optional;

/** The rules that every API route shares: rate limits, conditional reads and access to the repository. */
final class Api {
    /** A reply, and whether it was charged to the primary quota. */
    record Outcome(Reply reply, boolean counted) {}

    private final Router router;
    private final Repositories repositories;
    private final SecondaryLimits limits;
    private final Quota anonymousQuota = new Quota(60);

    Api(Router router, Repositories repositories, SecondaryLimits limits) {
        this.router = router;
        this.repositories = repositories;
        this.limits = limits;
    }

    /** Serves a request. The caller holds the {@linkplain Repositories#lock lock}. */
    Outcome serve(Incoming http, Caller caller) {
        Quota quota = switch (caller.kind()) {
            case ANONYMOUS -> anonymousQuota;
            case USER, INSTALLATION -> caller.account().primaryQuota();
            case APP -> null;
        };
        boolean metered = quota != null && !http.path().equals("/rate_limit");
        if (metered && quota.isExhausted()) {
            String who =
                    caller.account() == null ? "this address" : caller.account().login();
            Reply reply = Reply.error(403, "API rate limit exceeded for " + who + ".");
            return new Outcome(reply.defaults(quota.headers()), false);
        }

        Repositories.Target target = repositories.resolve(http.path());
        Optional<Router.Match> match =
                router.find(http.method(), target == null ? http.path() : target.rest(), target != null);
        boolean limited = caller.account() != null && match.isPresent();
        boolean creates = target != null && http.method().equals("POST");
        if (limited) {
            Optional<Reply> refusal = limits.admit(caller.account(), match.get().endpoint(), http.isRead(), creates);
            if (refusal.isPresent()) {
                return new Outcome(refusal.get(), false);
            }
        }

        Reply reply;
        try {
            reply = route(http, caller, target, match.orElseThrow(Refusal::notFound))
                    .conditionalOn(http);
        } catch (Refusal refusal) {
            reply = refusal.reply();
        }
        if (limited && creates && reply.status() == 201) {
            limits.created(caller.account());
        }
        boolean counted = metered && (reply.status() != 304 || caller.account() == null);
        if (counted) {
            quota.spend();
        }
        return new Outcome(quota == null ? reply : reply.defaults(quota.headers()), counted);
    }

    private static Reply route(Incoming http, Caller caller, Repositories.Target target, Router.Match match) {
        if (target == null) {
            return match.handler().apply(new Call(http, caller, null, match.groups()));
        }
        if (target.rest().equals("/installation")) {
            IdentityRoutes.requireApp(caller);
        } else if (caller.kind() == Caller.Kind.APP) {
            throw Accounts.badCredentials();
        }
        FakeRepository repository = target.repository();
        if (!caller.canSee(repository)) {
            throw Refusal.notFound();
        }
        Call call = new Call(http, caller, repository, match.groups());
        if (target.renamed()) {
            String query = http.query().isEmpty() ? "" : "?" + http.query();
            return Reply.redirect(
                    http.isRead() ? 301 : 307, call.payloads().urlById(repository) + target.rest() + query);
        }
        if (!http.isRead() && repository.isArchived()) {
            throw new Refusal(403, "Repository was archived so is read-only.");
        }
        return match.handler().apply(call);
    }
}
