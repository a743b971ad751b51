package dev.cogwheel.experiments.tools;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.experiments.tools.Toolbox.Result;
import dev.cogwheel.experiments.tools.Toolbox.Tool;
import dev.cogwheel.net.Endpoint;
import dev.cogwheel.net.McpLink;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.text.Text;
import io.modelcontextprotocol.client.McpAsyncClient;
import io.modelcontextprotocol.client.McpClient;
import io.modelcontextprotocol.json.jackson2.JacksonMcpJsonMapper;
import io.modelcontextprotocol.json.schema.JsonSchemaValidator.ValidationResponse;
import io.modelcontextprotocol.spec.McpError;
import io.modelcontextprotocol.spec.McpSchema;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** One MCP session, from its handshake until it is lost or closed. */
@SuppressWarnings("CollectionUndefinedEquality") // Futures are told apart by identity.
final class Session {
    private static final Duration CALL_TIMEOUT = Duration.ofSeconds(60);
    private static final Duration GOODBYE_TIMEOUT = Duration.ofSeconds(2);
    private static final int MAX_PAGES = 100;
    private static final int MAX_TOOLS = 1000;
    private static final int QUOTE_LENGTH = 300;
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Endpoint endpoint;
    private final McpLink link;
    private final McpAsyncClient client;
    private final Set<CompletableFuture<?>> pending = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean closed = new AtomicBoolean();
    private volatile boolean retired;

    Session(Endpoint endpoint, boolean sse) {
        this.endpoint = endpoint;
        this.link = new McpLink(endpoint, sse);
        // The SDK's own timeouts are set out of the way of those here.
        this.client = McpClient.async(link.transport(new JacksonMcpJsonMapper(JSON)))
                .clientInfo(McpSchema.Implementation.builder("cogwheel", "1").build())
                .requestTimeout(CALL_TIMEOUT.multipliedBy(2))
                .initializationTimeout(CALL_TIMEOUT.multipliedBy(2))
                // A result goes to the model as it is, and a server's schema could name addresses to fetch.
                .jsonSchemaValidator((_, _) -> ValidationResponse.asValid(""))
                .build();
        var _ = link.broken().thenAccept(this::abort);
    }

    /** Shakes hands, and lists the tools. */
    List<Tool> open() {
        Instant deadline = Instant.now().plus(CALL_TIMEOUT);
        try {
            McpSchema.ServerCapabilities offered =
                    await(client.initialize(), deadline).capabilities();
            return offered == null || offered.tools() == null ? List.of() : list(deadline);
        } catch (McpError e) {
            throw unavailable("answered: " + Text.cut(Text.oneLine(endpoint.redact(message(e))), QUOTE_LENGTH));
        }
    }

    private List<Tool> list(Instant deadline) {
        Map<String, Tool> tools = new LinkedHashMap<>();
        String cursor = McpSchema.FIRST_PAGE;
        for (int pages = 0; pages < MAX_PAGES; pages++) {
            McpSchema.ListToolsResult page = await(client.listTools(cursor), deadline);
            for (McpSchema.Tool tool : page.tools()) {
                String description = endpoint.redact(Objects.requireNonNullElse(tool.description(), ""));
                tools.putIfAbsent(
                        tool.name(), new Tool(tool.name(), description, JSON.valueToTree(tool.inputSchema())));
            }
            if (tools.size() > MAX_TOOLS) {
                break;
            }
            cursor = page.nextCursor();
            if (cursor == null || cursor.isEmpty()) {
                return List.copyOf(tools.values());
            }
        }
        throw new Failure.Terminal(
                "TooManyTools", endpoint + " lists more than " + MAX_TOOLS + " tools or " + MAX_PAGES + " pages");
    }

    Result call(String tool, ObjectNode arguments) {
        var request = McpSchema.CallToolRequest.builder(tool)
                .arguments(JSON.convertValue(arguments, new TypeReference<Map<String, Object>>() {}))
                .build();
        try {
            McpSchema.CallToolResult result =
                    await(client.callTool(request), Instant.now().plus(CALL_TIMEOUT));
            return result(ResultText.of(JSON.valueToTree(result)), Boolean.TRUE.equals(result.isError()));
        } catch (McpError e) {
            return result(message(e), true);
        }
    }

    private Result result(String text, boolean error) {
        return new Result(ResultText.cut(endpoint.redact(text)), error);
    }

    private static String message(McpError error) {
        return Objects.requireNonNullElse(error.getMessage(), "an error with no message");
    }

    private <T> T await(Mono<T> request, Instant deadline) {
        if (Thread.currentThread().isInterrupted()) {
            throw stopped();
        }
        if (retired) {
            throw link.broken().getNow(lost());
        }
        CompletableFuture<T> answer = request.single().toFuture();
        pending.add(answer);
        try {
            if (link.broken().isDone()) {
                answer.completeExceptionally(link.broken().join());
            }
            return answer.get(Duration.between(Instant.now(), deadline).toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            RuntimeException cause = explain(e.getCause());
            if (cause instanceof Failure failure && failure.reason().equals(McpLink.LOST)) {
                retired = true;
            }
            throw cause;
        } catch (TimeoutException _) {
            // A connection that died in silence looks just like this, so the next call gets a new one.
            retired = true;
            throw unavailable("did not answer within " + CALL_TIMEOUT.toSeconds() + "s");
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            throw stopped();
        } finally {
            answer.cancel(true);
            pending.remove(answer);
            // Calls under way on a retired session may still be answered, so the last one closes it.
            if (retired && pending.isEmpty()) {
                close();
            }
        }
    }

    /** The SDK's own messages quote whole replies, so none is passed on. */
    private RuntimeException explain(@Nullable Throwable error) {
        for (Throwable cause = error; cause != null; cause = cause.getCause()) {
            if (cause instanceof Failure || cause instanceof McpError) {
                return (RuntimeException) cause;
            }
        }
        return link.broken()
                .getNow(unavailable("sent a reply that is not MCP, or is too large; check the URL and the transport"));
    }

    private Failure unavailable(String what) {
        return new Failure.Transient("Unreachable", endpoint + " " + what);
    }

    private Failure lost() {
        return new Failure.Transient(McpLink.LOST, "the connection to " + endpoint + " was lost");
    }

    static Failure stopped() {
        return new Failure.Transient("Stopped", "stopped while waiting for it");
    }

    boolean retired() {
        return retired;
    }

    private void abort(Failure why) {
        retired = true;
        pending.forEach(answer -> answer.completeExceptionally(why));
        if (closed.compareAndSet(false, true)) {
            // Nobody waits while the server is told that the session is over.
            Thread.startVirtualThread(() -> {
                try (link) {
                    client.closeGracefully()
                            .timeout(GOODBYE_TIMEOUT)
                            .onErrorComplete()
                            .block();
                }
            });
        }
    }

    void close() {
        link.broken().complete(lost());
    }
}
