package dev.cogwheel.net;

import dev.cogwheel.reconcile.Failure;
import io.grpc.HttpConnectProxiedSocketAddress;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Whether a connection may be made, and through what. */
record Routes(AddressGuard guard, Proxies proxies) {
    /** The name is judged before it is looked up. The JVM caches the lookup, so the client connects to what was judged. */
    void admit(URI url) {
        guard.refusal(url, List.of())
                .or(() -> guard.refusal(url, addresses(url)))
                .ifPresent(refusal -> {
                    throw new Failure.Terminal("AddressRefused", refusal);
                });
    }

    private List<InetAddress> addresses(URI url) {
        try {
            return List.of(InetAddress.getAllByName(url.getHost()));
        } catch (UnknownHostException _) {
            if (proxies.proxyFor(url).isPresent()) {
                return List.of();
            }
            throw new Failure.Transient("Unreachable", "the name " + url.getHost() + " does not resolve");
        }
    }

    /**
     * The proxy for a gRPC channel, or null for none. A channel looks its host up again when it pleases, and asks this
     * just before, so the guard sees those lookups too.
     */
    @Nullable
    HttpConnectProxiedSocketAddress tunnel(URI url, InetSocketAddress target) throws IOException {
        try {
            admit(url);
        } catch (Failure e) {
            throw new IOException(e.getMessage(), e);
        }
        Optional<URI> found = proxies.proxyFor(url);
        if (found.isEmpty()) {
            return null;
        }
        URI proxy = found.get();
        var tunnel = HttpConnectProxiedSocketAddress.newBuilder()
                .setTargetAddress(target)
                .setProxyAddress(new InetSocketAddress(InetAddress.getByName(proxy.getHost()), Urls.port(proxy)));
        if (proxy.getUserInfo() != null) {
            String[] login = proxy.getUserInfo().split(":", 2);
            tunnel.setUsername(login[0]).setPassword(login.length > 1 ? login[1] : "");
        }
        return tunnel.build();
    }
}
