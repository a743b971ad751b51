package dev.cogwheel.testing.github;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.security.PublicKey;
import java.util.List;
import javax.net.ssl.SSLContext;

/**
 * A stateful stand-in for GitHub's REST API that refuses what the real service refuses.
 *
 * <p>Tests can share one server in parallel as long as each has its own repository and login: faults belong to a
 * repository, and rate limits to an account.
 */
public final class FakeGitHub implements AutoCloseable {
    private final Server server;
    private final URI url;
    private final Repositories repositories = new Repositories();
    private final Accounts accounts = new Accounts();
    private final SecondaryLimits limits = new SecondaryLimits();
    private final Sts sts = new Sts(accounts, repositories);
    private final Router services = new Router();

    /** Starts on a free loopback port. */
    public FakeGitHub() {
        this(InetAddress.getLoopbackAddress(), 0, "");
    }

    /** Starts with the API under a base path, such as {@code /api/v3}. Port 0 picks a free one. */
    public FakeGitHub(InetAddress address, int port, String basePath) {
        this(address, port, basePath, null);
    }

    /** Starts with HTTPS, unless the context is null. */
    public FakeGitHub(InetAddress address, int port, String basePath, SSLContext tls) {
        String base = basePath.replaceFirst("/+$", "");
        server = new Server(new InetSocketAddress(address, port), tls);
        url = URI.create(server.origin() + base);

        Router api = new Router();
        new IdentityRoutes(accounts).addTo(api);
        new IssueRoutes(accounts).addTo(api);
        CommentRoutes.addTo(api);
        GitRoutes.addTo(api);
        ContentRoutes.addTo(api);
        new TarballRoutes().addTo(api, services);
        api.repository("GET", "", call -> Reply.ok(call.payloads().repository(call.repository(), call.canPush())));
        sts.addTo(services);

        server.start(new Dispatcher(base, services, new Api(api, repositories, limits), accounts, repositories));
    }

    /** Returns the base of the API, without a trailing slash. */
    public URI url() {
        return url;
    }

    /** Returns the base of the Octo STS stand-in, to which clients append {@code /sts/exchange}. */
    public URI stsUrl() {
        return server.origin();
    }

    /** Returns the repository that has this name now, creating it if there is none. */
    public FakeRepository repository(String fullName) {
        return repositories.getOrCreate(fullName);
    }

    /** Lets the token act as the login, which has push access unless told otherwise. */
    public Account user(String login, String token) {
        return accounts.addUser(login, token);
    }

    /** Makes the token answer 401 from now on. */
    public void revoke(String token) {
        accounts.revoke(token);
    }

    /** Registers an App whose one installation covers every repository. */
    public App app(long appId, String slug, PublicKey key, long installationId) {
        return accounts.addApp(appId, slug, key, installationId);
    }

    /** Expires every token minted so far, for an App or by Octo STS. */
    public void expireInstallationTokens() {
        accounts.expireInstallationTokens();
    }

    /** Replaces the policy of Octo STS, which at first denies everything. Returns the account its tokens act as. */
    public Account trustForSts(StsPolicy policy) {
        return sts.trust(policy);
    }

    /**
     * Sets how much content an account may create; 0 lifts that limit. Lifting both also lifts the limits on points
     * and on requests in flight.
     */
    public void secondaryLimits(int perMinute, int perHour) {
        limits.creations(perMinute, perHour);
        if (perMinute == 0 && perHour == 0) {
            limits.requests(0, 0);
        }
    }

    /** Returns every request so far, in the order served. */
    public List<Request> requests() {
        return repositories.log().all();
    }

    /** Returns the routes outside the API, which know no base path, authentication or quota. */
    Router services() {
        return services;
    }

    @Override
    public void close() {
        server.close();
    }
}
