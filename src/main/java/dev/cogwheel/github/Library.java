package dev.cogwheel.github;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cogwheel.net.Call;
import dev.cogwheel.net.Reply;
import dev.cogwheel.net.Urls;
import dev.cogwheel.reconcile.Failure;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.function.Function;
import org.kohsuke.github.GitHub;
import org.kohsuke.github.GitHubBuilder;
import org.kohsuke.github.HttpException;
import org.kohsuke.github.authorization.AuthorizationProvider;
import org.kohsuke.github.connector.GitHubConnectorRequest;
import org.kohsuke.github.connector.GitHubConnectorResponse;

/**
 * Runs github-api over Cogwheel's own transport. The transport's failures are unchecked, so they pass by the library's
 * habits of sending a POST three times and of sleeping through a rate limit.
 */
final class Library {
    private Library() {}

    static GitHub over(URI base, Function<Call, Reply> transport, AuthorizationProvider authorization)
            throws IOException {
        return new GitHubBuilder()
                .withEndpoint(Urls.below(base, "").toString())
                .withAuthorizationProvider(authorization)
                .withConnector(
                        (GitHubConnectorRequest request) -> new Response(request, transport.apply(call(request))))
                .build();
    }

    /** The library's messages quote whole replies, so only the status is kept. */
    static Failure failure(IOException e, String attempt) {
        return e instanceof HttpException refusal && refusal.getResponseCode() / 100 == 4
                ? new Failure.Terminal(
                        "Forbidden",
                        "GitHub refused to " + attempt + " (" + refusal.getResponseCode()
                                + "); check the credential's permissions")
                : Replies.unexpected();
    }

    private static Call call(GitHubConnectorRequest request) throws IOException {
        URI url = URI.create(request.url().toString());
        Call call = request.hasBody()
                ? Call.json(request.method(), url, new String(request.body().readAllBytes(), UTF_8))
                : Call.get(url);
        String authorization = request.header("Authorization");
        return authorization == null ? call : call.with("authorization", authorization);
    }

    private static final class Response extends GitHubConnectorResponse {
        private final Reply reply;

        Response(GitHubConnectorRequest request, Reply reply) {
            super(request, reply.status(), reply.headers().map());
            this.reply = reply;
        }

        @Override
        public InputStream bodyStream() {
            return new ByteArrayInputStream(reply.body());
        }

        @Override
        public void close() {
            // The body is already in memory.
        }
    }
}
