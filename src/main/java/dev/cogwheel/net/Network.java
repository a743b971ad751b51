package dev.cogwheel.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.cogwheel.text.UnreadableException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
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

/** Makes the HTTP clients of one process, all under the same guard and proxy settings. */
public final class Network {
    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);

    private final AddressGuard guard;
    private final Proxies proxies;
    private final LoadingCache<String, Http> byAuthority =
            Caffeine.newBuilder().maximumSize(64).build(this::create);

    public Network(AddressGuard guard, Proxies proxies) {
        this.guard = guard;
        this.proxies = proxies;
    }

    /**
     * A client that trusts the system's authorities, and those in a PEM text, which may be empty.
     *
     * @throws UnreadableException if the text holds no certificate
     */
    public Http trusting(String pem) {
        return byAuthority.get(pem);
    }

    private Http create(String pem) {
        // Over cleartext, HTTP/2 is an upgrade that many small servers mishandle.
        HttpClient.Builder client = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .connectTimeout(CONNECT_TIMEOUT)
                .proxy(proxies);
        if (!pem.isEmpty()) {
            client.sslContext(context(pem));
        }
        return new Http(client.build(), guard, proxies);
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
