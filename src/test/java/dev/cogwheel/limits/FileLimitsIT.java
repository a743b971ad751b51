package dev.cogwheel.limits;

import static dev.cogwheel.limits.Payloads.CAPPED;
import static dev.cogwheel.limits.Payloads.doubling;
import static dev.cogwheel.limits.Payloads.list;
import static dev.cogwheel.limits.Payloads.nested;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.testing.Run;
import dev.cogwheel.testing.github.FakeGitHub;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The limits on what commands read: just inside each, just past it and far past it, with a small heap. */
@Execution(ExecutionMode.SAME_THREAD)
class FileLimitsIT {
    private static final String TASK = "---\nvariant_class: task\ncase: {prompt: Hi, rubric: {judge: Kind}}\n";

    @TempDir
    Path folder;

    /** An input of a size, the largest size that is read, and a size that no heap would hold. */
    record Limit(String words, IntFunction<String> input, int inside, int past, int far) {
        Limit(String words, IntFunction<String> input, int inside, int far) {
            this(words, input, inside, inside + 1, far);
        }

        @Override
        public String toString() {
            return words;
        }

        void holds(Function<String, Run> command, String result) {
            Run read = command.apply(input.apply(inside));
            assertThat(read.out()).as(read.err()).contains(result);
            for (int size : List.of(past, far)) {
                Run refused = command.apply(input.apply(size));
                assertThat(refused.err()).as("at %d", size).contains(words).doesNotContain("Exception");
                assertThat(refused.exit()).isOne();
            }
        }
    }

    private static String yaml(String value) {
        return "apiVersion: v1\nkind: Other\nx: " + value + "\n";
    }

    private static String json(String value) {
        return "{\"apiVersion\": \"v1\", \"kind\": \"Other\", \"x\": " + value + "}";
    }

    private static String padded(String start, int length) {
        return (start + ("#" + "x".repeat(98) + "\n").repeat(length / 100 + 1)).substring(0, length);
    }

    static Stream<Limit> manifests() {
        return Stream.of(
                new Limit("limit of 16 MiB", size -> padded(yaml("1"), size), 16 << 20, 64 << 20),
                new Limit("aliases expanded it passes the limit", levels -> yaml(doubling(levels)), 18, 90),
                new Limit(
                        "limit of 250,000 values",
                        count -> yaml(list(count - 7, "1").replace("1,1,", "1,1,\n ")),
                        250_000,
                        5_000_000),
                new Limit("line passes the limit of 2 MiB", size -> yaml("x".repeat(size - 3)), 2 << 20, 15 << 20),
                new Limit("limit of 100 levels", levels -> yaml(nested(levels - 1)), 100, 500_000),
                new Limit("maximum allowed (100)", levels -> json(nested(levels - 1)), 100, 5_000_000),
                new Limit("maximum allowed (1000000)", count -> json(list(count - 5, "{}")), 500_000, 5_000_000),
                new Limit("limit of 500 digits", digits -> json("1e" + (digits - 1)), 500, 999_999_999));
    }

    @ParameterizedTest
    @MethodSource
    void manifests(Limit limit) {
        try (FakeGitHub github = new FakeGitHub()) {
            github.user("bot", "token");
            github.repository("acme/infra");
            Map<String, String> environment = new HashMap<>(CAPPED);
            environment.putAll(Map.of(
                    "GITHUB_TOKEN", "token", "GITHUB_API_URL", github.url().toString()));
            limit.holds(
                    text -> Run.cogwheel(
                            environment, "", "plan", "-f", write("other.yaml", text), "-f", "examples/issueset.yaml"),
                    "2 to create");
        }
    }

    static Stream<Limit> cogdocs() {
        return Stream.of(
                new Limit("limit of 1 MiB", size -> padded(TASK + "---\n", size), 1 << 20, 64 << 20),
                new Limit("aliases expand", levels -> TASK + "x: " + doubling(levels) + "\n---\n", 8, 90));
    }

    @ParameterizedTest
    @MethodSource
    void cogdocs(Limit limit) {
        write("e.cog.md", "---\ntype: workflow.experiment\ntasks: t\n---\n");
        limit.holds(
                text -> {
                    write("t.cog.md", text);
                    return Run.cogwheel(CAPPED, "", "import", folder.toString());
                },
                "kind: Experiment");
    }

    private String write(String name, String text) {
        try {
            return Files.writeString(folder.resolve(name), text).toString();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
