package dev.cogwheel.limits;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;

/** Inputs of an exact size, and small ones that stand for huge ones. */
final class Payloads {
    /** The heap that the chart's memory limit gives. Running out of it ends the process. */
    static final Map<String, String> CAPPED = Map.of("COGWHEEL_JAVA_OPTIONS", "-Xmx307m");

    private Payloads() {}

    static String nested(int levels) {
        return "[".repeat(levels) + "]".repeat(levels);
    }

    static String list(int count, String entry) {
        return "[" + (entry + ",").repeat(count - 1) + entry + "]";
    }

    /** A YAML mapping whose aliases expand to a little under {@code 3 << levels} values. */
    static String doubling(int levels) {
        return IntStream.range(1, levels)
                .mapToObj(i -> ", a%d: &a%d [*a%d, *a%d]".formatted(i, i, i - 1, i - 1))
                .collect(joining("", "{a0: &a0 [x]", "}"));
    }

    /** Gzip of the start, followed by so many MiB of one letter. */
    static byte[] bomb(byte[] start, int mebibytes) {
        ByteArrayOutputStream bomb = new ByteArrayOutputStream();
        bomb.writeBytes(gzip(start));
        byte[] member = gzip("a".repeat(1 << 20).getBytes(UTF_8));
        IntStream.range(0, mebibytes).forEach(_ -> bomb.writeBytes(member));
        return bomb.toByteArray();
    }

    static byte[] gzip(byte[] bytes) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return packed.toByteArray();
    }
}
