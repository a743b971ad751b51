package dev.cogwheel.testing.github;

import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** Redirects to an archive outside the API, where a short-lived link stands in for authentication. */
final class TarballRoutes {
    private static final String DOWNLOADS = "/_codeload/";
    private static final Duration LINK_LIFETIME = Duration.ofMinutes(5);

    private record Link(Tarball tarball, Instant expires) {}

    private final Map<String, Link> links = new ConcurrentHashMap<>();

    void addTo(Router api, Router services) {
        api.repository("GET", "/tarball(?:/|$)(.*)", this::redirect);
        services.add("GET", DOWNLOADS + "[0-9a-f]{40}", this::download);
    }

    private Reply redirect(Call call) {
        FakeRepository repository = call.repository();
        FakeGit git = repository.git();
        String ref = call.decodedGroup(1);
        GitCommit commit = git.store().resolve(ref.isEmpty() ? git.defaultBranch() : ref);
        if (commit == null) {
            throw Refusal.notFound();
        }
        String folder = repository.owner() + "-" + repository.name() + "-"
                + commit.sha().substring(0, 7);
        String token = UUID.randomUUID().toString();
        links.put(
                token,
                new Link(
                        new Tarball(folder, commit, git.exportIgnored()),
                        Instant.now().plus(LINK_LIFETIME)));
        URI location = URI.create(call.http().origin()).resolve(DOWNLOADS + commit.sha() + "?token=" + token);
        return Reply.empty(302).header("Location", location.toString());
    }

    private Reply download(Call call) {
        Link link = links.get(call.http().parameter("token", ""));
        if (link == null || link.expires().isBefore(Instant.now())) {
            throw Refusal.notFound();
        }
        return Reply.bytes(200, "application/x-gzip", link.tarball().bytes());
    }
}
