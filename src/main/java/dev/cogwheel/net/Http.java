package dev.cogwheel.net;

import dev.cogwheel.reconcile.Failure;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import javax.net.ssl.SSLHandshakeException;
import org.jspecify.annotations.Nullable;

/** Sends requests. A write is sent once, and a redirect is judged like a first request. */
public final class Http {
    /** The reason of a failure after which the server may or may not have acted. */
    public static final String NO_REPLY = "NoReply";

    private static final int MAX_REDIRECTS = 5;
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

    private final HttpClient client;
    private final Routes routes;

    Http(HttpClient client, Routes routes) {
        this.client = client;
        this.routes = routes;
    }

    /**
     * Returns any status. A write follows only a redirect that keeps its method and its origin.
     *
     * @throws Failure where the address is refused, or no whole reply came in time
     */
    public Reply send(Call first) {
        Call call = first;
        for (int hop = 0; hop <= MAX_REDIRECTS; hop++) {
            HttpResponse<byte[]> response = exchange(call);
            Optional<URI> target = redirect(call, response);
            if (target.isEmpty()) {
                return new Reply(response.statusCode(), response.headers(), response.body(), hop > 0);
            }
            call = call.redirectedTo(target.get());
        }
        throw new Failure.Transient(
                "Unreachable", first.url().getRawAuthority() + " redirected more than " + MAX_REDIRECTS + " times");
    }

    void shutDown() {
        client.shutdownNow();
    }

    private static Optional<URI> redirect(Call call, HttpResponse<?> response) {
        int status = response.statusCode();
        if (!REDIRECTS.contains(status) || (!call.reads() && status < 307)) {
            return Optional.empty();
        }
        Optional<URI> target = response.headers()
                .firstValue("location")
                .flatMap(location -> Urls.parse(
                        location.startsWith("/")
                                ? call.url().getScheme() + "://" + call.url().getRawAuthority() + location
                                : location));
        if (target.isPresent()
                && (call.reads()
                        ? Urls.secure(call.url()) && !Urls.secure(target.get())
                        : !Urls.sameOrigin(call.url(), target.get()))) {
            throw new Failure.Terminal(
                    "AddressRefused",
                    call.url().getRawAuthority() + " redirected a " + call.method() + " to "
                            + target.get().getScheme() + "://" + target.get().getRawAuthority()
                            + ", which is not followed; give that address directly");
        }
        return target;
    }

    private HttpResponse<byte[]> exchange(Call call) {
        routes.admit(call.url());
        HttpRequest.Builder request = HttpRequest.newBuilder(call.url())
                .method(
                        call.method(),
                        call.body() == null
                                ? HttpRequest.BodyPublishers.noBody()
                                : HttpRequest.BodyPublishers.ofByteArray(call.body()))
                .setHeader("user-agent", "cogwheel");
        call.headers().forEach(request::setHeader);
        routes.proxies().authorization(call.url()).ifPresent(value -> request.setHeader("proxy-authorization", value));
        AtomicReference<@Nullable RuntimeException> refusal = new AtomicReference<>();
        var response = client.sendAsync(request.build(), head -> reader(call, head, refusal::set));
        String host = call.url().getRawAuthority();
        try {
            // The client's own timeout ends with the headers; this one covers a body that trickles.
            return response.get(call.timeout().toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            throw Objects.requireNonNullElse(refusal.get(), failure(call, e.getCause()));
        } catch (TimeoutException _) {
            throw new Failure.Transient(
                    NO_REPLY, host + " did not answer within " + call.timeout().toSeconds() + "s");
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            throw new Failure.Transient(NO_REPLY, "stopped while waiting for " + host);
        } finally {
            response.cancel(true);
        }
    }

    private static HttpResponse.BodySubscriber<byte[]> reader(
            Call call, HttpResponse.ResponseInfo head, Consumer<RuntimeException> onRefusal) {
        long size = head.statusCode() == 204
                ? 0
                : head.headers().firstValueAsLong("content-length").orElse(-1);
        if (size < 0) {
            size = call.replyLimit();
        }
        // A limit of nothing fails at the first byte and closes the connection, which throwing here might leave open.
        long limit = size > call.replyLimit() ? 0 : size;
        try {
            call.reserve().accept(limit);
        } catch (RuntimeException e) {
            onRefusal.accept(e);
            limit = 0;
        }
        return HttpResponse.BodySubscribers.limiting(
                call.file() != null && head.statusCode() == 200
                        ? HttpResponse.BodySubscribers.mapping(
                                HttpResponse.BodySubscribers.ofFile(call.file()), _ -> new byte[0])
                        : HttpResponse.BodySubscribers.ofByteArray(),
                limit);
    }

    /** The client without the guard, which {@link ConfinedClient} applies itself. */
    HttpClient client() {
        return client;
    }

    Routes routes() {
        return routes;
    }

    static Failure failure(Call call, @Nullable Throwable cause) {
        String host = call.url().getRawAuthority();
        return switch (cause) {
            case ConnectException _, HttpConnectTimeoutException _ ->
                new Failure.Transient("Unreachable", "cannot connect to " + host);
            case SSLHandshakeException _ ->
                new Failure.Transient(
                        "Unreachable",
                        "the TLS handshake with " + host
                                + " failed; if its authority is private, add ca.crt to the Secret");
            case IOException e
            when String.valueOf(e.getMessage()).contains("exceeds capacity") ->
                new Failure.Transient(
                        NO_REPLY, "the reply of " + host + " passes the limit of " + call.replyLimit() + " bytes");
            case null, default ->
                new Failure.Transient(NO_REPLY, "the connection to " + host + " broke before a whole reply came");
        };
    }
}
