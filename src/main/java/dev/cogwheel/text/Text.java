package dev.cogwheel.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Locale;

public final class Text {
    private static final String ELLIPSIS = "…";

    private Text() {}

    /** Decodes UTF-8, or the UTF-16 or UTF-32 that a byte-order mark announces. Every line then ends in a line feed. */
    public static String decode(byte[] bytes) {
        if (bytes.length > 1 && bytes[0] == 0x1f && bytes[1] == (byte) 0x8b) {
            throw new UnreadableException("it is compressed with gzip; give it as plain text");
        }
        Charset charset = announcedCharset(bytes);
        ByteBuffer input = ByteBuffer.wrap(bytes);
        String text;
        try {
            text = charset.newDecoder().decode(input).toString();
        } catch (CharacterCodingException e) {
            throw new UnreadableException(
                    "byte " + (input.position() + 1) + " is not valid " + charset + "; save the file as UTF-8");
        }
        if (text.indexOf('\0') >= 0) {
            throw new UnreadableException(
                    "it holds NUL bytes, so it is binary or UTF-16 with no byte-order mark; save it as UTF-8");
        }
        return unixLines(text.startsWith("\uFEFF") ? text.substring(1) : text);
    }

    private static Charset announcedCharset(byte[] bytes) {
        String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
        if (start.equals("fffe0000") || start.equals("0000feff")) {
            return StandardCharsets.UTF_32;
        }
        return start.startsWith("fffe") || start.startsWith("feff") ? StandardCharsets.UTF_16 : UTF_8;
    }

    public static String unixLines(String text) {
        return text.replace("\r\n", "\n").replace('\r', '\n');
    }

    /** The text with each run of white space and control characters as one space. */
    public static String oneLine(String text) {
        return text.replaceAll("[\\s\\p{Cc}\\u2028\\u2029]+", " ").strip();
    }

    /** At most {@code limit} characters, ending in an ellipsis where some were cut. */
    public static String cut(String text, int limit) {
        return cut(text, limit, ELLIPSIS);
    }

    public static String cut(String text, int limit, String notice) {
        if (text.length() <= limit) {
            return text;
        }
        int end = Math.max(0, limit - notice.length());
        boolean splitsPair = end > 0 && Character.isHighSurrogate(text.charAt(end - 1));
        return text.substring(0, splitsPair ? end - 1 : end) + notice;
    }

    /** Such as {@code 1 path} and {@code 2 paths}. */
    public static String counted(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }

    /** The form in which names that ignore case are compared. */
    public static String fold(String text) {
        return text.toLowerCase(Locale.ROOT);
    }

    public static String sha256(String text) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }
}
