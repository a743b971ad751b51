package dev.cogwheel.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.ConfigMapBuilder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

class StoreFuzzTest {
    private static final int LIMIT = 1 << 16;

    /** As the bytes of a chunk, and as what they unpack to, which gzip's checksum would keep the fuzzer from. */
    @FuzzTest
    void chunk(byte[] input) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(input);
        }
        for (byte[] log : List.of(input, packed.toByteArray())) {
            Table table = new MemoryTable();
            try {
                assertThat(Log.replay(List.of(log), table, LIMIT)).isLessThanOrEqualTo(LIMIT);
            } catch (IOException e) {
                assertThat(e).message().isNotBlank();
                continue;
            }
            List<Change> whole = new ArrayList<>();
            table.entries().forEach((key, value) -> whole.add(new Change(key, value)));
            Table compacted = new MemoryTable();
            Log.replay(List.of(Log.pack(whole)), compacted, Log.UNPACKED_LIMIT);
            assertThat(compacted.entries()).isEqualTo(table.entries());
        }
    }

    /** Entries are {@code NAME=VALUE}, parted by semicolons. The checksum is made right, so that the rest is reached. */
    @FuzzTest
    void head(byte[] input) {
        Map<String, String> data = new HashMap<>();
        for (String entry : new String(input, UTF_8).split(";", -1)) {
            int equals = entry.indexOf('=');
            data.put(entry.substring(0, Math.max(0, equals)), entry.substring(equals + 1));
        }
        String summed = data.getOrDefault("chunks", "") + ";" + data.getOrDefault("loose", "") + ";";
        data.putIfAbsent("checksum", Head.checksum(summed.replace('\n', ',').getBytes(UTF_8)));
        Head head;
        try {
            head = Head.of(new ConfigMapBuilder().withData(data).build());
        } catch (IllegalArgumentException e) {
            assertThat(e).hasMessageStartingWith("it");
            return;
        }
        assertThat(Head.of(head.onto(new ConfigMap()))).isEqualTo(head);
        assertThat(Stream.concat(head.chunks().stream(), head.loose().stream()))
                .as("each ID goes into a name, and so into a URL")
                .allMatch(id -> id.matches("[a-z0-9]+"));
    }
}
