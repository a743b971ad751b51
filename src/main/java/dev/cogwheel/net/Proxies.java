package dev.cogwheel.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cogwheel.text.Text;
import java.io.IOException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.SocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The proxy settings of the environment, read as Go's programs read them. Loopback is never proxied. */
public final class Proxies extends ProxySelector {
    private static final Pattern NETWORK = Pattern.compile("([0-9a-f.:]+)/([0-9]{1,3})");

    private final Optional<URI> https;
    private final Optional<URI> http;
    private final List<String> exempt;

    public Proxies(Map<String, String> environment) {
        this.https = proxy(environment, "HTTPS_PROXY");
        this.http = proxy(environment, "HTTP_PROXY");
        this.exempt = Pattern.compile("[,\\s]+")
                .splitAsStream(Text.fold(variable(environment, "NO_PROXY")))
                .filter(entry -> !entry.isEmpty())
                .toList();
    }

    private static String variable(Map<String, String> environment, String name) {
        String value = environment.getOrDefault(name, "");
        return (value.isBlank() ? environment.getOrDefault(Text.fold(name), "") : value).strip();
    }

    private static Optional<URI> proxy(Map<String, String> environment, String name) {
        String value = variable(environment, name);
        if (value.isEmpty()) {
            return Optional.empty();
        }
        try {
            URI url = new URI(value.contains("://") ? value : "http://" + value);
            if (url.getHost() != null && "http".equalsIgnoreCase(url.getScheme())) {
                return Optional.of(url);
            }
        } catch (URISyntaxException _) {
            // Its message would quote the value, password and all.
        }
        throw new IllegalArgumentException(name + " must be http://[USER:PASSWORD@]HOST:PORT");
    }

    Optional<URI> proxyFor(URI url) {
        String host = Text.fold(url.getHost());
        Optional<InetAddress> address = literal(host);
        boolean direct = host.equals("localhost")
                || address.filter(InetAddress::isLoopbackAddress).isPresent()
                || exempt.stream().anyMatch(entry -> exempts(entry, host, address, Urls.port(url)));
        return direct ? Optional.empty() : Urls.secure(url) ? https : http;
    }

    Optional<String> authorization(URI url) {
        return proxyFor(url)
                .map(URI::getUserInfo)
                .map(user -> "Basic " + Base64.getEncoder().encodeToString(user.getBytes(UTF_8)));
    }

    private static boolean exempts(String entry, String host, Optional<InetAddress> address, int port) {
        Matcher network = NETWORK.matcher(entry);
        if (network.matches()) {
            return address.flatMap(target -> literal(network.group(1))
                            .map(base -> within(target, base, Integer.parseInt(network.group(2)))))
                    .orElse(false);
        }
        String name = entry.replaceFirst(":" + port + "$", "").replaceFirst("^\\*", "");
        return entry.equals("*")
                || (!name.isEmpty() && (host.equals(name) || host.endsWith(name.startsWith(".") ? name : "." + name)));
    }

    private static boolean within(InetAddress address, InetAddress base, int prefix) {
        int hostBits = Math.max(0, base.getAddress().length * Byte.SIZE - prefix);
        return address.getClass() == base.getClass()
                && new BigInteger(1, address.getAddress())
                        .shiftRight(hostBits)
                        .equals(new BigInteger(1, base.getAddress()).shiftRight(hostBits));
    }

    private static Optional<InetAddress> literal(String host) {
        try {
            return Optional.of(InetAddress.ofLiteral(host));
        } catch (IllegalArgumentException _) {
            return Optional.empty();
        }
    }

    @Override
    public List<Proxy> select(URI url) {
        return List.of(proxyFor(url)
                .map(proxy -> new Proxy(
                        Proxy.Type.HTTP, InetSocketAddress.createUnresolved(proxy.getHost(), Urls.port(proxy))))
                .orElse(Proxy.NO_PROXY));
    }

    @Override
    public void connectFailed(URI url, SocketAddress address, IOException error) {
        // There is no second proxy to prefer.
    }
}
