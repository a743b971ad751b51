package dev.cogwheel.mcp;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.PemKeyCertOptions;
import javax.net.ssl.SSLContext;

/** A certificate chain and its private key, both in PEM form. */
public record ServerIdentity(String certificate, String key) {
    /**
     * The context that serves them.
     *
     * @throws IllegalArgumentException if either cannot be read
     */
    public SSLContext context() {
        try {
            SSLContext context = SSLContext.getInstance("TLS");
            // This reads PKCS#1 and SEC1 keys, which the JDK does not. It needs a running Vert.x only to open files.
            var keys = new PemKeyCertOptions()
                    .setCertValue(Buffer.buffer(certificate))
                    .setKeyValue(Buffer.buffer(key))
                    .getKeyManagerFactory(null);
            context.init(keys.getKeyManagers(), null, null);
            return context;
        } catch (Exception e) {
            throw new IllegalArgumentException(
                    "the certificate and its key must be in PEM form, and the key RSA or EC with no passphrase", e);
        }
    }

    @Override
    public String toString() {
        return certificate;
    }
}
