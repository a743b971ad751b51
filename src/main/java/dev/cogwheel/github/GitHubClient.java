package dev.cogwheel.github;

import static java.util.Objects.requireNonNullElse;

import dev.cogwheel.net.Call;
import dev.cogwheel.net.Http;
import dev.cogwheel.net.Reply;
import dev.cogwheel.net.Urls;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.text.Text;
import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.kohsuke.github.GHFileNotFoundException;
import org.kohsuke.github.GHRepository;
import org.kohsuke.github.GitHub;
import org.kohsuke.github.HttpException;

/** GitHub as one credential reaches it. */
public final class GitHubClient {
    private final Transport transport;
    private final WritePacer pacer;
    private final Function<RepositoryName, Access> minter;
    private final Map<URI, Reply> libraryReplies = new ConcurrentHashMap<>();
    private @Nullable Access access;
    private volatile @Nullable String account;
    private volatile boolean accountAsked;

    GitHubClient(Transport transport, WritePacer pacer, Function<RepositoryName, Access> minter) {
        this.transport = transport;
        this.pacer = pacer;
        this.minter = minter;
    }

    /** Whether GitHub may have carried out the request that ended so. */
    public static boolean outcomeUnknown(Failure failure) {
        return Set.of(Http.NO_REPLY, Transport.UNAVAILABLE, Replies.UNEXPECTED).contains(failure.reason());
    }

    /** Whether the failure says that there is no credential to act with. */
    public static boolean credentialGone(Failure failure) {
        return Set.of(Transport.UNAUTHORIZED, "SecretNotFound", "ServiceAccountNotFound", "ServiceAccountNotAllowed")
                .contains(failure.reason());
    }

    public String host() {
        return Text.fold(transport.base().getHost());
    }

    /** Reads a repository, following a rename. While it is unchanged, this costs no quota. */
    public Repository repository(RepositoryName name) {
        try {
            GHRepository found = library(name).getRepository(name.toString());
            RepositoryName current =
                    RepositoryName.parse(String.valueOf(found.getFullName())).orElseThrow(Replies::unexpected);
            return new Repository(
                    found.getId(),
                    current,
                    found.isArchived(),
                    found.hasIssues(),
                    found.hasPushAccess(),
                    requireNonNullElse(found.getDefaultBranch(), "main"),
                    Objects.toString(found.getHtmlUrl(), "https://github.com/" + current));
        } catch (GHFileNotFoundException _) {
            throw notFound(name);
        } catch (IOException e) {
            throw Library.failure(e, "show " + name);
        }
    }

    static Failure notFound(RepositoryName name) {
        return new Failure.Terminal(
                "RepositoryNotFound",
                "the repository " + name
                        + " does not exist, or the credential cannot see it; check spec.github.repository and the credential's access");
    }

    /** The login that this credential writes as. An installation's token cannot ask, and learns it from its first issue. */
    public Optional<String> account(RepositoryName name) {
        if (account == null && !accountAsked) {
            try {
                String known = access(name).account();
                account = known != null ? known : library(name).getMyself().getLogin();
            } catch (HttpException | GHFileNotFoundException _) {
                accountAsked = true;
            } catch (IOException e) {
                throw Library.failure(e, "name the account");
            }
        }
        return Optional.ofNullable(account);
    }

    void wroteAs(String login) {
        account = login;
    }

    /**
     * Returns when the writer may make one write, which is within two seconds.
     *
     * @throws Failure.Wait if its turn is later
     */
    public void awaitTurn(String writer) {
        try {
            Thread.sleep(pacer.takeTurn(writer));
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            throw new Failure.Wait("Progressing", "the operator is stopping", Instant.now());
        }
    }

    URI url(RepositoryName name, String path) {
        return Urls.below(transport.base(), "/repos/" + name + path);
    }

    /** The next page of a listing, on this credential's own origin whatever the link says. */
    Optional<URI> nextPage(Reply reply) {
        return reply.header("link")
                .flatMap(links -> Pattern.compile("<([^>]+)>;\\s*rel=\"next\"")
                        .matcher(links)
                        .results()
                        .findFirst())
                .map(link -> Urls.parse(link.group(1)).orElseThrow(Replies::unexpected))
                .map(link -> Urls.below(transport.base().resolve("/"), link.getRawPath() + "?" + link.getRawQuery()));
    }

    Reply send(RepositoryName name, Call call) {
        Access used = access(name);
        try {
            return transport.send(call.with("authorization", "Bearer " + used.token()));
        } catch (Failure e) {
            // A minted token can end early. A 401 did nothing, so even a write may be sent again.
            if (!e.reason().equals(Transport.UNAUTHORIZED) || used.renewAt().equals(Instant.MAX)) {
                throw e;
            }
            forget(used);
            return transport.send(
                    call.with("authorization", "Bearer " + access(name).token()));
        }
    }

    /** A read that issues could not make up for. It waits for the reset rather than touch the last fifth of the quota. */
    Reply sendFromSpareQuota(RepositoryName name, Call call) {
        transport.limit().takeSpare();
        try {
            return send(name, call);
        } finally {
            transport.limit().spareAnswered();
        }
    }

    private synchronized Access access(RepositoryName name) {
        if (access == null || access.renewAt().isBefore(Instant.now())) {
            access = minter.apply(name);
        }
        return access;
    }

    private synchronized void forget(Access refused) {
        if (refused.equals(access)) {
            access = null;
        }
    }

    private GitHub library(RepositoryName name) throws IOException {
        // send() puts the real token in; the library only has to believe that there is one.
        return Library.over(transport.base(), call -> conditional(name, call), () -> "Bearer pending");
    }

    private Reply conditional(RepositoryName name, Call call) {
        Optional<Reply> known = Optional.ofNullable(libraryReplies.get(call.url()));
        Reply reply = send(
                name,
                known.flatMap(old -> old.header("etag"))
                        .map(etag -> call.with("if-none-match", etag))
                        .orElse(call));
        if (reply.ok()) {
            libraryReplies.put(call.url(), reply);
        }
        return reply.status() == 304 ? known.orElseThrow(Replies::unexpected) : reply;
    }
}
