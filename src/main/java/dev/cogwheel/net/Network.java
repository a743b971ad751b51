package dev.cogwheel.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.cogwheel.text.UnreadableException;
import io.grpc.ManagedChannel;
import io.grpc.netty.NegotiationType;
import io.grpc.netty.NettyChannelBuilder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/** Makes the HTTP and gRPC clients of one process, all under the same guard and proxy settings. */
public final class Network {
    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);

    private final Routes routes;
    private final LoadingCache<String, Http> byAuthority =
            Caffeine.newBuilder().maximumSize(64).build(this::create);

    public Network(AddressGuard guard, Proxies proxies) {
        this.routes = new Routes(guard, proxies);
    }

    /**
     * A client that trusts the system's authorities, and those in a PEM text, which may be empty.
     *
     * @throws UnreadableException if the text holds no certificate
     */
    public Http trusting(String pem) {
        return byAuthority.get(pem);
    }

    /**
     * Passes the address guard, for a call on a connection that may be older than the name's addresses.
     *
     * @throws Failure where the address is refused, or its name does not resolve
     */
    public void admit(URI url) {
        routes.admit(url);
    }

    /** A gRPC channel, which connects at its first call. For https it trusts the system's authorities. */
    public ManagedChannel channel(URI url) {
        return NettyChannelBuilder.forTarget(Urls.grpcTarget(url.getHost() + ":" + Urls.port(url)))
                .negotiationType(Urls.secure(url) ? NegotiationType.TLS : NegotiationType.PLAINTEXT)
                .proxyDetector(target -> routes.tunnel(url, (InetSocketAddress) target))
                .disableServiceConfigLookUp()
                .userAgent("cogwheel")
                .build();
    }

    /** Abandons the requests in flight. A JVM that exits without this waits 300 ms for the clients' threads. */
    public void shutDown() {
        byAuthority.asMap().values().forEach(Http::shutDown);
    }

    private Http create(String pem) {
        // Over cleartext, HTTP/2 is an upgrade that many small servers mishandle.
        HttpClient.Builder client = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .connectTimeout(CONNECT_TIMEOUT)
                .proxy(routes.proxies());
        if (!pem.isEmpty()) {
            client.sslContext(context(pem));
        }
        return new Http(client.build(), routes);
    }

    private static SSLContext context(String pem) {
        try {
            List<Certificate> authorities = new ArrayList<>(CertificateFactory.getInstance("X.509")
                    .generateCertificates(new ByteArrayInputStream(pem.getBytes(UTF_8))));
            if (authorities.isEmpty()) {
                throw new CertificateException();
            }
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init((KeyStore) null);
            authorities.addAll(List.of(((X509TrustManager) trust.getTrustManagers()[0]).getAcceptedIssuers()));
            KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
            store.load(null, null);
            for (Certificate authority : authorities) {
                store.setCertificateEntry("authority-" + store.size(), authority);
            }
            trust.init(store);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trust.getTrustManagers(), null);
            return context;
        } catch (GeneralSecurityException | IOException _) {
            throw new UnreadableException("must hold certificates in PEM form");
        }
    }
}
