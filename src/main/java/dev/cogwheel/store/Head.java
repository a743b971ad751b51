package dev.cogwheel.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.ConfigMapBuilder;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.zip.CRC32;

/**
 * What the head ConfigMap says. Updating it is the only step that changes a table.
 *
 * @param lineage tells this table from an earlier one of the same name
 * @param writer who opened it last
 * @param serial counts the updates
 * @param chunks the ConfigMaps that hold the log, in order
 * @param loose chunks that may exist but are no part of the log, so that they can be found without listing
 * @param tail the end of the log, in base64
 */
record Head(String lineage, String writer, long serial, List<String> chunks, List<String> loose, String tail) {
    static final int FORMAT = 1;

    static Head first(String writer) {
        return new Head(UUID.randomUUID().toString(), writer, 1, List.of(), List.of(), "");
    }

    /** @throws IllegalArgumentException saying what is wrong with it */
    static Head of(ConfigMap map) {
        long format = number(map, "format");
        if (format != FORMAT) {
            throw new IllegalArgumentException("it has format " + format + ", and this version of Cogwheel reads only "
                    + FORMAT + ", so upgrade if you can");
        }
        Head head = new Head(
                field(map, "lineage"),
                field(map, "writer"),
                number(map, "serial"),
                ids(map, "chunks"),
                ids(map, "loose"),
                map.getBinaryData().getOrDefault("tail", ""));
        if (!head.checksum().equals(field(map, "checksum"))) {
            throw new IllegalArgumentException("its checksum is wrong");
        }
        return head;
    }

    private static long number(ConfigMap map, String name) {
        String value = field(map, name);
        if (!value.matches("[0-9]{1,18}")) {
            throw new IllegalArgumentException("its entry " + name + " is no number");
        }
        return Long.parseLong(value);
    }

    /** Each becomes part of a ConfigMap's name, and so of a URL. */
    private static List<String> ids(ConfigMap map, String name) {
        List<String> ids = field(map, name).lines().toList();
        if (!ids.stream().allMatch(id -> id.matches("[a-z0-9]{1,40}"))) {
            throw new IllegalArgumentException("its entry " + name + " holds something that is no chunk's ID");
        }
        return ids;
    }

    private static String field(ConfigMap map, String name) {
        String value = map.getData().get(name);
        if (value == null) {
            throw new IllegalArgumentException("it has no entry " + name);
        }
        return value;
    }

    /** A copy of the ConfigMap that says this, with its metadata as it was. */
    ConfigMap onto(ConfigMap map) {
        return new ConfigMapBuilder(map)
                .withData(Map.of(
                        "format", String.valueOf(FORMAT),
                        "lineage", lineage,
                        "writer", writer,
                        "serial", String.valueOf(serial),
                        "chunks", String.join("\n", chunks),
                        "loose", String.join("\n", loose),
                        "checksum", checksum()))
                .withBinaryData(tail.isEmpty() ? Map.<String, String>of() : Map.of("tail", tail))
                .build();
    }

    Head takenBy(String newWriter) {
        return new Head(lineage, newWriter, serial + 1, chunks, loose, tail);
    }

    Head next(List<String> newChunks, List<String> newLoose, byte[] newTail) {
        return new Head(
                lineage,
                writer,
                serial + 1,
                newChunks,
                newLoose,
                Base64.getEncoder().encodeToString(newTail));
    }

    byte[] tailBytes() {
        return Base64.getDecoder().decode(tail);
    }

    private String checksum() {
        return checksum((String.join(",", chunks) + ";" + String.join(",", loose) + ";" + tail).getBytes(UTF_8));
    }

    static String checksum(byte[] bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes);
        return HexFormat.of().toHexDigits((int) crc.getValue());
    }
}
