package dev.cogwheel.github;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads an App's key. GitHub hands out PKCS#1, and Java reads only PKCS#8, which is the same inside a header. */
final class PrivateKeys {
    private static final Pattern PEM =
            Pattern.compile("-----BEGIN (RSA )?PRIVATE KEY-----([A-Za-z0-9+/=\\s]+)-----END");

    /** Version 0, the algorithm rsaEncryption, and the tag of an octet string with a two-byte length. */
    private static final byte[] RSA_HEADER = HexFormat.of().parseHex("020100300d06092a864886f70d01010105000482");

    private PrivateKeys() {}

    static Optional<PrivateKey> parse(String text) {
        // Keys that went through an environment variable often have their line breaks spelled out.
        Matcher pem = PEM.matcher(text.replace("\\n", "\n"));
        if (!pem.find()) {
            return Optional.empty();
        }
        try {
            byte[] der = Base64.getMimeDecoder().decode(pem.group(2));
            return Optional.of(KeyFactory.getInstance("RSA")
                    .generatePrivate(new PKCS8EncodedKeySpec(pem.group(1) == null ? der : wrap(der))));
        } catch (GeneralSecurityException | IllegalArgumentException _) {
            return Optional.empty();
        }
    }

    private static byte[] wrap(byte[] pkcs1) {
        int length = RSA_HEADER.length + Short.BYTES + pkcs1.length;
        return ByteBuffer.allocate(2 * Short.BYTES + length)
                .putShort((short) 0x3082)
                .putShort((short) length)
                .put(RSA_HEADER)
                .putShort((short) pkcs1.length)
                .put(pkcs1)
                .array();
    }
}
