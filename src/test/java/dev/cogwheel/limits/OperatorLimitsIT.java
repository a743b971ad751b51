package dev.cogwheel.limits;

import static dev.cogwheel.limits.Payloads.CAPPED;
import static dev.cogwheel.limits.Payloads.bomb;
import static dev.cogwheel.limits.Payloads.doubling;
import static dev.cogwheel.limits.Payloads.list;
import static dev.cogwheel.limits.Payloads.nested;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.api.Experiment;
import dev.cogwheel.api.PathReconciler;
import dev.cogwheel.api.PathReconcilerStatus;
import dev.cogwheel.store.PlantedTable;
import dev.cogwheel.testing.Operator;
import dev.cogwheel.testing.Scene;
import dev.cogwheel.testing.github.FakeGit;
import dev.cogwheel.testing.github.Fault;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The limits on what the operator reads: just inside each, just past it and far past it, with a small heap. */
@Execution(ExecutionMode.SAME_THREAD)
class OperatorLimitsIT {
    private static final String RULES = "handler: {rules: [{id: bad, message: Bad., mustNotMatch: bad}]}\n";

    @RegisterExtension
    final Scene scene = new Scene();

    @AutoClose
    final FixedServer server = new FixedServer();

    private final AtomicInteger names = new AtomicInteger();
    private Operator operator;

    OperatorLimitsIT() throws IOException {}

    @BeforeEach
    void start() throws IOException {
        operator = scene.startOperator(CAPPED);
    }

    @AfterEach
    void othersAreStillServed() throws IOException {
        assertThat(operator.alive()).as(operator.log()).isTrue();
        assertThat(scene.converge("bystander", "items: [{id: A}]").open).isOne();
        assertThat(operator.log()).doesNotContain("unexpected error", "StackOverflow");
    }

    private String apply(String kind, String base, String spec) {
        String name = "r" + names.incrementAndGet();
        scene.apply(scene.manifest(kind, name, "interval: 1h\n" + base, spec));
        return name;
    }

    /** Gives the message. A dry run plans an issue for each item that was read. */
    private String issueSet(String spec, String reason) {
        String base = "github: " + scene.github() + "\ndryRun: true\ntemplate: {title: T}";
        return Scene.ready(scene.await(apply("IssueSet", base, spec), reason)).message();
    }

    private String items(String text, String template, String reason) {
        String source = "items" + names.incrementAndGet();
        scene.configMap(source, Map.of("items", text));
        return issueSet(
                "itemsFrom: {configMapKeyRef: {name: %s, key: items}}\ntemplate: {title: T, body: '%s'}"
                        .formatted(source, template),
                reason);
    }

    private String reconciler(String spec) {
        return apply(
                "PathReconciler",
                "github: " + scene.github() + "\npatterns: ['(.+)']\nmaxRetry: 1\nissues: {maxOpen: 0}\n" + RULES,
                spec);
    }

    private PathReconcilerStatus paths(String spec, String reason) {
        return scene.await(PathReconciler.class, reconciler(spec), reason);
    }

    @Test
    void items() {
        items("{id: A, x: " + doubling(16) + "}", "", "DryRun");
        for (int levels : List.of(19, 90)) {
            assertThat(items("id: A\nx: " + doubling(levels), "", "SourceUnreadable"))
                    .contains("limit of 1,000,000 values");
        }
        IntFunction<String> deep = levels -> "{\"id\": \"A\", \"x\": " + nested(levels - 1) + "}";
        items(deep.apply(32), "", "DryRun");
        assertThat(items(deep.apply(33), "", "InvalidItem")).contains("limit of 32 levels");
        assertThat(items(deep.apply(400_000), "", "SourceUnreadable")).contains("maximum allowed (100)");
        items("{\"id\": 1e499}", "{{id}}", "DryRun");
        assertThat(items("{\"id\": 1e999999999}", "{{id}}", "SourceUnreadable")).contains("limit of 500 digits");
    }

    @Test
    void templates() {
        String item = "{id: A, text: " + "x".repeat(1 << 19) + ", list: " + list(1000, "1") + "}";
        items(item, "{{text}}".repeat(16), "DryRun");
        for (String template :
                List.of("{{text}}".repeat(16) + "{{id}}", "{{#each list}}".repeat(20) + "{{/each}}".repeat(20))) {
            assertThat(items(item, template, "InvalidTemplate")).contains("limit of 8 MiB");
        }
        IntFunction<String> blocks = count -> "{{#if id}}".repeat(count) + "{{/if}}".repeat(count);
        items("id: A", blocks.apply(100), "DryRun");
        for (int count : List.of(101, 3000)) {
            assertThat(items("id: A", blocks.apply(count), "InvalidTemplate")).contains("100 blocks");
        }
    }

    @Test
    void repositories() {
        FakeGit git = scene.repository.git();
        git.push(Map.of("inside", "bad" + "\n".repeat(999_997), "past", "bad" + "\n".repeat(999_998)));
        git.push(Map.of("a/".repeat(200) + "deep", "bad", "n".repeat(2048), "bad", "m".repeat(2049), "bad"));
        PathReconcilerStatus status = paths("", "Synced");
        assertThat(status.paths).isEqualTo(4);
        assertThat(status.findings).isEqualTo(3);
        assertThat(status.failures)
                .singleElement()
                .satisfies(failure ->
                        assertThat(failure.error()).contains("past has 1000001 bytes, and the limit is 1000000"));

        paths("patterns: ['((?:a{10}){100})']", "Synced");
        for (String pattern : List.of("((?:a{11}){91})", "((?:(?:a{1000}){1000}){1000})")) {
            assertThat(Scene.ready(paths("patterns: ['" + pattern + "']", "InvalidPattern"))
                            .message())
                    .containsPattern("1,?000");
        }
        git.push("a/".repeat(201) + "deeper", "bad");
        assertThat(Scene.ready(paths("", "RepositoryTooLarge")).message()).contains("200 deep");
    }

    @Test
    void aTarballThatExplodesIsLeftAndTheFilesComeOneByOne() throws IOException {
        scene.repository.git().push(Map.of("a", "bad", "b", "good"));
        scene.repository.on("GET", ".*/tarball/.*").always().redirect(302, server.url());
        server.body = bomb(tarHeader(TarConstants.LF_NORMAL, 4L << 30), 4096);
        assertThat(paths("", "Synced").findings).isOne();
        assertThat(operator.log()).contains("limit of 4 GiB");

        server.body = bomb(tarHeader(TarConstants.LF_GNUTYPE_LONGNAME, 1 << 30), 1024);
        assertThat(paths("", "Synced").findings).isOne();
        assertThat(operator.log()).contains("headers pass the limit of 64 KiB");
    }

    private static byte[] tarHeader(byte type, long size) {
        TarArchiveEntry entry = new TarArchiveEntry("top/huge", type);
        entry.setSize(size);
        byte[] header = new byte[TarConstants.DEFAULT_RCDSIZE];
        entry.writeEntryHeader(header);
        return header;
    }

    private String handlerError(String reason) {
        return paths("handler: {http: {url: '" + server.url() + "'}}", reason).failures.stream()
                .map(PathReconcilerStatus.FailedKey::error)
                .collect(joining());
    }

    @Test
    void handlersReplies() {
        scene.repository.git().push("a", "1");
        server.answer(" ".repeat(4 << 20));
        assertThat(handlerError("Synced")).isEmpty();
        for (int size : List.of((4 << 20) + 1, 200 << 20)) {
            server.answer(" ".repeat(size));
            assertThat(handlerError("DeadLetters")).contains("limit of 4194304 bytes");
        }
        server.body = bomb(new byte[0], 2048);
        assertThat(handlerError("DeadLetters")).contains("gzip");
        server.answer(list(1_300_000, "{}"));
        assertThat(handlerError("DeadLetters")).contains("maximum allowed (1000000)");

        IntFunction<String> deep = levels -> "{\"findings\": [{\"id\": 1, \"x\": " + nested(levels - 1) + "}]}";
        server.answer(deep.apply(16));
        assertThat(handlerError("Synced")).isEmpty();
        server.answer(deep.apply(17));
        assertThat(handlerError("Synced")).contains("limit of 16 levels");
        server.answer(deep.apply(2_000_000));
        assertThat(handlerError("DeadLetters")).contains("maximum allowed (100)");

        IntFunction<String> wide =
                texts -> "{\"findings\": [{\"id\": 1, \"x\": " + list(texts, '"' + "x".repeat(1021) + '"') + "}]}";
        server.answer(wide.apply(511));
        assertThat(handlerError("Synced")).isEmpty();
        server.answer(wide.apply(512));
        assertThat(handlerError("Synced")).contains("limit of 512 KiB");
    }

    private String experiment(String reason) {
        String name = apply(
                "Experiment",
                "target: {model: m, url: '" + server.url() + "'}",
                "tasks: [{id: t, prompt: Hi, rubric: {contentContains: [Hi]}}]");
        return Scene.ready(scene.await(Experiment.class, name, reason)).message();
    }

    @Test
    void modelsReplies() {
        String answer = "{\"choices\": [{\"message\": {\"content\": \"Hi\"}, \"finish_reason\": \"stop\"}]}";
        server.answer(answer + " ".repeat((8 << 20) - answer.length()));
        experiment("Synced");
        server.answer(answer + " ".repeat((8 << 20) + 1 - answer.length()));
        assertThat(experiment("CircuitOpen")).contains("limit of 8388608 bytes");
        server.answer(list(2_700_000, "{}"));
        assertThat(experiment("CircuitOpen")).contains("maximum allowed (1000000)");
        server.body = bomb(new byte[0], 4096);
        assertThat(experiment("CircuitOpen")).contains("no model's reply");
    }

    @Test
    void gitHubsReplies() {
        Fault detour = scene.repository.on("GET", ".*/issues").always().redirect(302, server.url());
        server.answer(list(11_000_000, "{}"));
        assertThat(issueSet("items: []", "UnexpectedReply")).contains("maximum allowed (1500000)");
        server.answer(" ".repeat((32 << 20) + 1));
        assertThat(issueSet("items: []", "NoReply")).contains("limit of 33554432 bytes");
        server.body = bomb(new byte[0], 4096);
        assertThat(issueSet("items: []", "UnexpectedReply")).contains("not one of GitHub's API");
        detour.close();
    }

    /** A PathReconciler that finds this log stored. */
    private String stored(byte[] log, int times, String reason) {
        String name = reconciler("suspend: true");
        PlantedTable.plant(scene.client, scene.get(PathReconciler.class, name), "paths", log, times);
        scene.patch(PathReconciler.class, name, "{\"spec\": {\"suspend\": false}}");
        String message =
                Scene.ready(scene.await(PathReconciler.class, name, reason)).message();
        scene.delete(PathReconciler.class, name);
        return message;
    }

    private static byte[] entry(int key, int mebibytes) {
        return bomb(
                ByteBuffer.allocate(12)
                        .putInt(4)
                        .put("%04d".formatted(key).getBytes(UTF_8))
                        .putInt(mebibytes << 20)
                        .array(),
                mebibytes);
    }

    private static byte[] entries(int count, int mebibytes) {
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        IntStream.range(0, count).forEach(key -> log.writeBytes(entry(key, mebibytes)));
        return log.toByteArray();
    }

    @Test
    void storedChunks() {
        scene.repository.git().push("a", "good");
        stored(entry(0, 1), 256, "Synced");
        assertThat(stored(entry(0, 1), 257, "StoreUnreadable")).contains("128 MiB");
        assertThat(stored(entry(0, 2000), 1, "StoreUnreadable")).contains("128 MiB");

        ByteBuffer tiny = ByteBuffer.allocate(2_000_000 * 14);
        for (int key = 0; tiny.hasRemaining(); key++) {
            tiny.putInt(6)
                    .put(Integer.toHexString(0x100000 + key).getBytes(UTF_8))
                    .putInt(0);
        }
        for (byte[] log : List.of(entry(0, 128), entries(250, 1), entries(14, 18), Payloads.gzip(tiny.array()))) {
            assertThat(stored(log, 1, "StoreFull")).contains("half the heap", "more memory");
        }
        assertThat(stored(new byte[512 << 10], 1000, "StoreFull")).contains("half the heap");
        stored(entries(127, 1), 1, "Synced");
    }
}
