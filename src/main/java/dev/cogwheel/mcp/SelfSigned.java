package dev.cogwheel.mcp;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.net.InetAddress;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.spec.ECGenParameterSpec;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import javax.security.auth.x500.X500Principal;

/** Makes a certificate that is its own authority. The JDK has no API for that, so this writes RFC 5280's DER. */
public final class SelfSigned {
    private static final int INTEGER = 0x02;
    private static final int BIT_STRING = 0x03;
    private static final int OCTET_STRING = 0x04;
    private static final int UTC_TIME = 0x17;
    private static final int GENERALIZED_TIME = 0x18;
    private static final int SEQUENCE = 0x30;
    private static final int DNS_NAME = 0x82;
    private static final int IP_ADDRESS = 0x87;
    private static final int EXTENSIONS = 0xa3;
    private static final byte[] VERSION_3 = HexFormat.of().parseHex("a003020102");
    private static final byte[] ECDSA_WITH_SHA256 = HexFormat.of().parseHex("300a06082a8648ce3d040302");
    private static final byte[] ALTERNATIVE_NAMES = HexFormat.of().parseHex("0603551d11");
    private static final byte[] FOR_SERVERS = HexFormat.of().parseHex("30130603551d25040c300a06082b06010505070301");

    private SelfSigned() {}

    /** Good for a year, for these DNS names and IP addresses. */
    public static ServerIdentity create(List<String> hosts) {
        byte[] names = der(SEQUENCE, hosts.stream().map(SelfSigned::name).toArray(byte[][]::new));
        byte[] subject = new X500Principal("CN=mock-mcp").getEncoded();
        ZonedDateTime now = ZonedDateTime.now(ZoneOffset.UTC);
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
            generator.initialize(new ECGenParameterSpec("secp256r1"));
            KeyPair keys = generator.generateKeyPair();
            byte[] claims = der(
                    SEQUENCE,
                    VERSION_3,
                    der(
                            INTEGER,
                            new BigInteger(120, new SecureRandom()).setBit(120).toByteArray()),
                    ECDSA_WITH_SHA256,
                    subject,
                    // A client's clock may be behind.
                    der(SEQUENCE, time(now.minusHours(1)), time(now.plusYears(1))),
                    subject,
                    keys.getPublic().getEncoded(),
                    der(
                            EXTENSIONS,
                            der(SEQUENCE, der(SEQUENCE, ALTERNATIVE_NAMES, der(OCTET_STRING, names)), FOR_SERVERS)));
            Signature signer = Signature.getInstance("SHA256withECDSA");
            signer.initSign(keys.getPrivate());
            signer.update(claims);
            byte[] certificate = der(SEQUENCE, claims, ECDSA_WITH_SHA256, der(BIT_STRING, new byte[1], signer.sign()));
            return new ServerIdentity(
                    pem("CERTIFICATE", certificate),
                    pem("PRIVATE KEY", keys.getPrivate().getEncoded()));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every Java runtime has P-256", e);
        }
    }

    private static byte[] name(String host) {
        try {
            return der(IP_ADDRESS, InetAddress.ofLiteral(host).getAddress());
        } catch (IllegalArgumentException _) {
            if (!host.matches("(\\*\\.)?[A-Za-z0-9]([A-Za-z0-9.-]{0,251}[A-Za-z0-9])?")) {
                throw new IllegalArgumentException("'" + host + "' is neither a DNS name nor an IP address");
            }
            return der(DNS_NAME, host.getBytes(US_ASCII));
        }
    }

    private static byte[] time(ZonedDateTime time) {
        boolean twoDigits = time.getYear() < 2050;
        var format = DateTimeFormatter.ofPattern((twoDigits ? "yy" : "yyyy") + "MMddHHmmss'Z'", Locale.ROOT);
        return der(twoDigits ? UTC_TIME : GENERALIZED_TIME, format.format(time).getBytes(US_ASCII));
    }

    private static byte[] der(int tag, byte[]... parts) {
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        for (byte[] part : parts) {
            content.writeBytes(part);
        }
        ByteArrayOutputStream value = new ByteArrayOutputStream();
        value.write(tag);
        int length = content.size();
        int lengthBytes = Math.ceilDiv(Integer.SIZE - Integer.numberOfLeadingZeros(length), Byte.SIZE);
        if (length >= 0x80) {
            value.write(0x80 | lengthBytes);
        }
        for (int index = Math.max(1, lengthBytes) - 1; index >= 0; index--) {
            value.write(length >> (index * Byte.SIZE));
        }
        value.writeBytes(content.toByteArray());
        return value.toByteArray();
    }

    private static String pem(String label, byte[] der) {
        String lines = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
        return "-----BEGIN " + label + "-----\n" + lines + "\n-----END " + label + "-----\n";
    }
}
