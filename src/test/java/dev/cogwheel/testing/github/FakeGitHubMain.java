package dev.cogwheel.testing.github;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;

/** Runs the stand-in as a process, for the demo and the cluster tests, with routes that control it over HTTP. */
public final class FakeGitHubMain {
    static final String CONTROL_PREFIX = "/_fake";

    private FakeGitHubMain() {}

    public static void main(String[] args) throws IOException {
        if (args.length != 2) {
            System.err.println("Usage: FakeGitHubMain ADDRESS URL_FILE");
            System.exit(2);
        }
        // The server's own thread keeps the process alive until it is signalled.
        FakeGitHub github = new FakeGitHub(InetAddress.getByName(args[0]), 0, "");
        try {
            github.user("cogwheel-bot", "demo-token");
            github.user("maintainer", "person-token");
            github.repository("acme/infra");
            addControls(github);
            publish(github.url(), Path.of(args[1]));
        } catch (IOException | RuntimeException e) {
            github.close();
            throw e;
        }
    }

    private static void addControls(FakeGitHub github) {
        Router router = github.services();
        router.add("GET", CONTROL_PREFIX + "/requests", call -> Reply.ok(withoutTokens(github.requests())));
        router.add("PUT", CONTROL_PREFIX + "/repos/([^/]+/[^/]+)", call -> {
            github.repository(call.group(1));
            return Reply.empty(204);
        });
        router.add("PUT", CONTROL_PREFIX + "/repos/([^/]+/[^/]+)/lag", call -> {
            Duration lag = Duration.ofSeconds(count(call, "seconds"));
            github.repository(call.group(1)).listingLag(lag);
            return Reply.empty(204);
        });
        router.add("PUT", CONTROL_PREFIX + "/secondary-limits", call -> {
            github.secondaryLimits(count(call, "perMinute"), count(call, "perHour"));
            return Reply.empty(204);
        });
    }

    private static int count(Call call, String parameter) {
        String value = call.http().parameter(parameter, "");
        if (!value.matches("\\d{1,9}")) {
            throw new Refusal(400, parameter + " must be a whole number");
        }
        return Integer.parseInt(value);
    }

    private static ArrayNode withoutTokens(List<Request> requests) {
        return Json.array(
                requests,
                request -> Json.object()
                        .put("at", request.at().toString())
                        .put("method", request.method())
                        .put("path", request.path())
                        .put("query", request.query())
                        .put("login", request.login())
                        .put("body", request.body())
                        .put("status", request.status())
                        .put("counted", request.counted()));
    }

    /** Renames the file into place, so that whoever polls for it never reads half a URL. */
    private static void publish(URI url, Path file) throws IOException {
        Path draft = file.resolveSibling(file.getFileName() + ".tmp");
        Files.writeString(draft, url + "\n", UTF_8);
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }
}
