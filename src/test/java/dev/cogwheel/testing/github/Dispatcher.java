package dev.cogwheel.testing.github;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.util.Optional;

/** Takes each request through faults, authentication and the log, then sends or withholds the reply. */
final class Dispatcher implements HttpHandler {
    private static final System.Logger LOG = System.getLogger(Dispatcher.class.getName());

    private final String basePath;
    private final Router services;
    private final Api api;
    private final Accounts accounts;
    private final Repositories repositories;

    Dispatcher(String basePath, Router services, Api api, Accounts accounts, Repositories repositories) {
        this.basePath = basePath;
        this.services = services;
        this.api = api;
        this.accounts = accounts;
        this.repositories = repositories;
    }

    @Override
    public void handle(HttpExchange exchange) throws IOException {
        Incoming http = Incoming.read(exchange);
        try {
            Optional<Router.Match> service = services.find(http.method(), http.path(), false);
            if (service.isEmpty() && http.path().startsWith(basePath + "/")) {
                serveApi(http.under(basePath), exchange);
                return;
            }
            Reply reply = serveOutsideApi(http, service);
            if (!http.path().startsWith(FakeGitHubMain.CONTROL_PREFIX)) {
                log(http, null, null, reply.status(), false);
            }
            reply.send(exchange);
        } catch (RuntimeException | AssertionError e) {
            // A bug here or in a test's callback; the JDK's server would hang up without a word.
            LOG.log(System.Logger.Level.ERROR, "The GitHub stand-in failed on " + http.path(), e);
            log(http, null, null, 500, false);
            Reply.error(500, "The GitHub stand-in failed: " + e).send(exchange);
        }
    }

    private static Reply serveOutsideApi(Incoming http, Optional<Router.Match> service) {
        try {
            Router.Match match = service.orElseThrow(Refusal::notFound);
            return match.handler().apply(new Call(http, Caller.ANONYMOUS, null, match.groups()));
        } catch (Refusal refusal) {
            return refusal.reply();
        }
    }

    private void serveApi(Incoming http, HttpExchange exchange) throws IOException {
        Repositories.Target target = repositories.resolve(http.path());
        // A redirect from a former name spends no fault, which is meant for the request that follows it.
        Fault.Effect effect = target == null || target.repository() == null || target.renamed()
                ? Fault.Effect.NONE
                : target.repository().faults().claim(http.method(), target.rest());
        effect.before().run();

        Caller caller = Caller.ANONYMOUS;
        Api.Outcome outcome = new Api.Outcome(null, false);
        try {
            caller = accounts.authenticate(http);
        } catch (Refusal refusal) {
            outcome = new Api.Outcome(refusal.reply(), false);
        }

        Account account = caller.account();
        if (account != null) {
            account.inFlight().incrementAndGet();
        }
        try {
            Reply reply;
            // One step, so that a test which sees the change also sees the request that made it.
            synchronized (repositories.lock()) {
                if (outcome.reply() == null && effect.perform()) {
                    outcome = api.serve(http, caller);
                }
                reply = effect.reply().apply(outcome.reply());
                if (reply != null && account != null) {
                    reply.defaults(account.primaryQuota().headers());
                }
                log(http, target, account, reply == null ? Request.DROPPED : reply.status(), outcome.counted());
            }
            if (reply == null) {
                throw new IOException("Dropped on purpose: the server hangs up when a handler throws");
            }
            effect.release().await();
            reply.send(exchange);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("Closed while a reply was held", e);
        } finally {
            if (account != null) {
                account.inFlight().decrementAndGet();
            }
        }
    }

    private void log(Incoming http, Repositories.Target target, Account account, int status, boolean counted) {
        String login = account == null ? null : account.login();
        Request request = new Request(
                http.at(), http.method(), http.path(), http.query(), http.token(), login, http.body(), status, counted);
        repositories.log().add(request, target == null ? null : target.repository());
    }
}
