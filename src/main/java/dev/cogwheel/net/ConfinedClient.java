package dev.cogwheel.net;

import dev.cogwheel.reconcile.Failure;
import java.net.Authenticator;
import java.net.CookieHandler;
import java.net.ProxySelector;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;

/**
 * A client to lend to a library that makes its own requests. They reach one origin, past the guard, and are never
 * redirected. The token is added here, so the library never holds it.
 */
abstract class ConfinedClient extends HttpClient {
    private final Endpoint endpoint;
    private final HttpClient shared;

    ConfinedClient(Endpoint endpoint) {
        this.endpoint = endpoint;
        this.shared = endpoint.http().client();
    }

    final void confine(URI url) {
        if (Urls.parse(url.toString())
                .filter(target -> Urls.sameOrigin(endpoint.url(), target))
                .isEmpty()) {
            // The address is the server's own text, so it is not quoted.
            throw new Failure.Terminal(
                    "AddressRefused", endpoint + " named an address on another origin, where nothing is sent");
        }
    }

    /** @throws Failure where the address is refused */
    final <T> CompletableFuture<HttpResponse<T>> forward(HttpRequest request, HttpResponse.BodyHandler<T> body) {
        confine(request.uri());
        Routes routes = endpoint.http().routes();
        routes.admit(request.uri());
        HttpRequest.Builder copy =
                HttpRequest.newBuilder(request, (_, _) -> true).setHeader("user-agent", "cogwheel");
        endpoint.token().ifPresent(token -> copy.setHeader("authorization", "Bearer " + token));
        routes.proxies().authorization(request.uri()).ifPresent(value -> copy.setHeader("proxy-authorization", value));
        return shared.sendAsync(copy.build(), body);
    }

    @Override
    public final <T> HttpResponse<T> send(HttpRequest request, HttpResponse.BodyHandler<T> body) {
        throw new UnsupportedOperationException("only sendAsync is lent");
    }

    @Override
    public final <T> CompletableFuture<HttpResponse<T>> sendAsync(
            HttpRequest request, HttpResponse.BodyHandler<T> body, HttpResponse.PushPromiseHandler<T> pushes) {
        return sendAsync(request, body);
    }

    @Override
    public final Optional<CookieHandler> cookieHandler() {
        return shared.cookieHandler();
    }

    @Override
    public final Optional<Duration> connectTimeout() {
        return shared.connectTimeout();
    }

    @Override
    public final Redirect followRedirects() {
        return shared.followRedirects();
    }

    @Override
    public final Optional<ProxySelector> proxy() {
        return shared.proxy();
    }

    @Override
    public final SSLContext sslContext() {
        return shared.sslContext();
    }

    @Override
    public final SSLParameters sslParameters() {
        return shared.sslParameters();
    }

    @Override
    public final Optional<Authenticator> authenticator() {
        return shared.authenticator();
    }

    @Override
    public final Version version() {
        return shared.version();
    }

    @Override
    public final Optional<Executor> executor() {
        return shared.executor();
    }
}
