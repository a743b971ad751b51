package dev.cogwheel.net;

import dev.cogwheel.net.WatchedBody.End;
import dev.cogwheel.reconcile.Failure;
import io.modelcontextprotocol.client.transport.HttpClientSseClientTransport;
import io.modelcontextprotocol.client.transport.HttpClientStreamableHttpTransport;
import io.modelcontextprotocol.json.McpJsonMapper;
import io.modelcontextprotocol.spec.McpClientTransport;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;

/** The HTTP under one MCP session. The SDK's requests fail with a {@link Failure}, which quotes nothing. */
@SuppressWarnings("CollectionUndefinedEquality") // Futures are told apart by identity.
public final class McpLink implements AutoCloseable {
    /** The reason of a failure that a new session may cure. */
    public static final String LOST = "ConnectionLost";

    private static final int MESSAGE_LIMIT = 8 << 20;

    private final Endpoint endpoint;
    private final boolean sse;
    private final Client client;
    private final CompletableFuture<Failure> broken = new CompletableFuture<>();
    private final Set<CompletableFuture<End>> exchanges = ConcurrentHashMap.newKeySet();
    private volatile boolean closed;

    public McpLink(Endpoint endpoint, boolean sse) {
        this.endpoint = endpoint;
        this.sse = sse;
        this.client = new Client(endpoint);
    }

    @SuppressWarnings("deprecation") // The protocol has retired SSE, but servers still speak it.
    public McpClientTransport transport(McpJsonMapper json) {
        URI url = endpoint.url();
        String origin = url.getScheme() + "://" + url.getRawAuthority() + "/";
        String path = (url.getRawPath().isEmpty() ? "/" : url.getRawPath())
                + (url.getRawQuery() == null ? "" : "?" + url.getRawQuery());
        if (sse) {
            return HttpClientSseClientTransport.builder(origin)
                    .sseEndpoint(path)
                    .messageEndpointValidator((_, named) -> judge(named))
                    .clientBuilder(new Prebuilt(client))
                    .jsonMapper(json)
                    .maxResponseSize(MESSAGE_LIMIT)
                    .build();
        }
        return HttpClientStreamableHttpTransport.builder(origin)
                .endpoint(path)
                .clientBuilder(new Prebuilt(client))
                .jsonMapper(json)
                .maxResponseSize(MESSAGE_LIMIT)
                .build();
    }

    /** Completes when answers can no longer arrive. The SDK would leave its callers waiting. */
    public CompletableFuture<Failure> broken() {
        return broken;
    }

    private void judge(String messageEndpoint) {
        try {
            client.confine(endpoint.url().resolve(messageEndpoint));
        } catch (Failure e) {
            broken.complete(e);
            throw e;
        }
    }

    private Failure lost() {
        return new Failure.Transient(LOST, "the connection to " + endpoint + " was lost");
    }

    private Failure refusal(int status) {
        String answer = endpoint + " answered " + status;
        if (status / 100 == 3) {
            return new Failure.Terminal(
                    "AddressRefused", answer + ", a redirect, which is not followed; give that address directly");
        }
        return switch (status) {
            case 401, 403 -> new Failure.Terminal("ToolServerUnauthorized", answer + "; check the token in its Secret");
            // A server that has forgotten a session should say 404, and many say 400.
            case 400, 404 -> new Failure.Transient(LOST, answer);
            default -> new Failure.Transient("Unreachable", answer);
        };
    }

    /** Hangs up on every exchange that is still open. */
    @Override
    public void close() {
        closed = true;
        broken.complete(lost());
        exchanges.forEach(end -> end.complete(End.ABANDONED));
    }

    private final class Client extends ConfinedClient {
        Client(Endpoint target) {
            super(target);
        }

        @Override
        public <T> CompletableFuture<HttpResponse<T>> sendAsync(HttpRequest request, HttpResponse.BodyHandler<T> body) {
            boolean post = request.method().equals("POST");
            // With SSE every answer comes down the one GET. Streamable HTTP can do without its GET and its DELETE.
            boolean lifeline = sse && !post;
            CompletableFuture<End> end = new CompletableFuture<>();
            CompletableFuture<HttpResponse<T>> reply = new CompletableFuture<>();
            exchanges.add(end);
            var _ = reply.whenComplete((_, error) -> {
                if (error != null) {
                    if (lifeline && error instanceof Failure failure) {
                        broken.complete(failure);
                    }
                    end.complete(End.ABANDONED);
                }
            });
            var _ = end.thenAccept(how -> {
                exchanges.remove(end);
                if (how != End.ABANDONED && (lifeline || (post && how == End.BROKEN))) {
                    broken.complete(lost());
                }
            });
            try {
                if (closed) {
                    throw lost();
                }
                var sent = forward(request, head -> {
                    if ((post || lifeline) && head.statusCode() / 100 != 2) {
                        reply.completeExceptionally(refusal(head.statusCode()));
                    }
                    return new WatchedBody<>(body.apply(head), end);
                });
                var _ = end.thenAccept(how -> {
                    if (how == End.ABANDONED) {
                        sent.cancel(true);
                    }
                });
                var _ = sent.whenComplete((response, error) -> {
                    if (error == null) {
                        reply.complete(response);
                    } else {
                        Failure failure = Http.failure(
                                Call.get(endpoint.url()),
                                error instanceof CompletionException ? error.getCause() : error);
                        reply.completeExceptionally(failure.reason().equals(Http.NO_REPLY) ? lost() : failure);
                    }
                });
            } catch (Failure e) {
                reply.completeExceptionally(e);
            }
            return reply;
        }
    }
}
