package dev.cogwheel.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.util.Optional;
import java.util.stream.Stream;

public final class Urls {
    public static final String CURE = "must be an http or https URL with a host, and with no user or password";

    private Urls() {}

    /** The URL, if requests can be sent to it. */
    public static Optional<URI> parse(String text) {
        try {
            URI url = new URI(text.strip());
            boolean web = "http".equalsIgnoreCase(url.getScheme()) || secure(url);
            boolean plainHost = url.getHost() != null && !url.getHost().contains("%") && url.getPort() <= 65_535;
            return web && plainHost && url.getRawUserInfo() == null ? Optional.of(url) : Optional.empty();
        } catch (URISyntaxException _) {
            return Optional.empty();
        }
    }

    /** A path, already encoded, below a base URL. */
    public static URI below(URI base, String path) {
        return URI.create(base.getScheme() + "://" + base.getRawAuthority()
                + base.getRawPath().replaceFirst("/+$", "") + path);
    }

    /** Text as one path segment or query value. */
    public static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    /** Text as path segments. A dot segment is spelled out, so that it does not climb. */
    public static String encodePath(String path) {
        return Stream.of(path.split("/", -1))
                .map(segment -> segment.matches("\\.+") ? segment.replace(".", "%252E") : encode(segment))
                .collect(joining("/"));
    }

    /** HOST:PORT as gRPC names it. Without the scheme, a host called {@code unix} would be taken for one. */
    public static String grpcTarget(String address) {
        return "dns:///" + address.replace("[", "%5B").replace("]", "%5D");
    }

    static boolean secure(URI url) {
        return "https".equalsIgnoreCase(url.getScheme());
    }

    static int port(URI url) {
        return url.getPort() >= 0 ? url.getPort() : secure(url) ? 443 : 80;
    }

    static boolean sameOrigin(URI one, URI other) {
        return secure(one) == secure(other)
                && one.getHost().equalsIgnoreCase(other.getHost())
                && port(one) == port(other);
    }
}
