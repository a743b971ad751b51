package dev.cogwheel.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.List;
import java.util.Map;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/** A self-signed certificate, and the context that serves it. */
public record TestCertificate(String pem, SSLContext server) {
    public static TestCertificate create(Path directory, String alternativeName)
            throws IOException, GeneralSecurityException {
        String script =
                "cd \"$0\" && openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=test -addext \"subjectAltName=$1\" -keyout tls.key -out tls.crt"
                        + " && openssl pkcs12 -export -in tls.crt -inkey tls.key -passout pass:test -out tls.p12";
        Run.of(List.of("sh", "-c", script, directory.toString(), alternativeName), Map.of(), "")
                .succeeded();
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(
                KeyStore.getInstance(directory.resolve("tls.p12").toFile(), "test".toCharArray()),
                "test".toCharArray());
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), null, null);
        return new TestCertificate(Files.readString(directory.resolve("tls.crt")), context);
    }
}
