package dev.cogwheel.bench;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.api.Experiment;
import dev.cogwheel.api.Names;
import dev.cogwheel.experiments.Runs;
import dev.cogwheel.reconcile.Annotations;
import dev.cogwheel.testing.Operator;
import dev.cogwheel.testing.model.FakeModel;
import dev.cogwheel.testing.model.Say;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Trials against a model that takes 50 ms: in a warm operator, with {@code run -f} from cold, and with promptfoo. */
final class TrialBench {
    private static final int TASKS = 1000;
    private static final int CONCURRENCY = 32;
    private static final Duration LATENCY = Duration.ofMillis(50);
    private static final int RUNS = 3;

    private record Result(Usage warm, Usage cold) {}

    private TrialBench() {}

    static void measure(Figures figures) throws Exception {
        Result small = run(figures, 1);
        figures.show("the operator's peak resident memory", small.warm().peakMib(), "MiB");
        String promptfoo = System.getenv("PROMPTFOO_PROGRAM");
        if (promptfoo == null) {
            figures.show(
                    "run -f from cold (PROMPTFOO=1 adds the peer)", small.cold().seconds(), "s");
            figures.show("its CPU", small.cold().cpuSeconds(), "s");
        } else {
            Usage peer = promptfoo(promptfoo);
            figures.show("promptfoo from cold, storing its results", peer.seconds(), "s");
            figures.show("its CPU", peer.cpuSeconds(), "s");
            figures.atMost("run -f from cold", small.cold().seconds(), "s", peer.seconds() / 2, "half of promptfoo's");
            figures.atMost("its CPU", small.cold().cpuSeconds(), "s", peer.cpuSeconds() / 2, "half of promptfoo's");
        }
        figures.show("its peak resident memory", small.cold().peakMib(), "MiB");

        Result large = run(figures, 10);
        figures.scales("a warm operator", small.warm().seconds(), large.warm().seconds(), "s");
        figures.scales(
                "the operator's peak resident memory",
                small.warm().peakMib(),
                large.warm().peakMib(),
                "MiB");
        figures.scales("run -f from cold", small.cold().seconds(), large.cold().seconds(), "s");
        figures.scales(
                "its peak resident memory", small.cold().peakMib(), large.cold().peakMib(), "MiB");
    }

    private static Result run(Figures figures, int repeats) throws Exception {
        int trials = TASKS * repeats;
        figures.work("%,d trials, %d at once, the median of %d".formatted(trials, CONCURRENCY, RUNS));
        double limit = Math.ceilDiv(trials, CONCURRENCY) * LATENCY.toMillis() / 1000.0;
        figures.show("the model's latency alone", limit, "s");
        Usage warm = warm(repeats);
        figures.atMost("a warm operator, from request to status", warm.seconds(), "s", 1.5 * limit, "1.5 times that");
        return new Result(warm, cold(repeats));
    }

    private static Usage warm(int repeats) throws Exception {
        try (Rig rig = new Rig();
                FakeModel model = model();
                Operator operator = rig.operator("trials-" + repeats)) {
            rig.create(manifest(model, repeats));
            var experiment = rig.cluster.client().resources(Experiment.class).withName("capitals");
            experiment.waitUntilCondition(Experiment::ready, 10, TimeUnit.MINUTES);
            List<Usage> runs = new ArrayList<>();
            for (int run = 0; run < RUNS; run++) {
                String request = "bench-" + run;
                long start = System.nanoTime();
                experiment.patch(PatchContext.of(PatchType.JSON_MERGE), Annotations.patch(Names.RUN_REQUEST, request));
                Experiment done = experiment.waitUntilCondition(
                        now -> request.equals(now.status().lastHandledRunAt)
                                && now.status().lastRun.complete()
                                && now.ready(),
                        10,
                        TimeUnit.MINUTES);
                runs.add(new Usage(
                        Usage.secondsSince(start),
                        0,
                        Usage.peakMib(operator.handle().pid())));
                assertThat(done.status().lastRun.passed()).isEqualTo(TASKS * repeats);
            }
            assertThat(model.requests().size()).isEqualTo((RUNS + 1) * TASKS * repeats);
            assertThat(model.mostInFlight()).isEqualTo(CONCURRENCY);
            assertThat(Runs.report("capitals", Runs.stored(rig.cluster.client(), experiment.get()), null)
                            .trials()
                            .size())
                    .as("records stored")
                    .isEqualTo(TASKS * repeats);
            return Usage.median(runs);
        }
    }

    private static Usage cold(int repeats) throws Exception {
        try (FakeModel model = model()) {
            Path file = Files.writeString(Rig.FOLDER.resolve("experiment.yaml"), manifest(model, repeats));
            List<Usage> runs = new ArrayList<>();
            for (int run = 0; run < RUNS; run++) {
                runs.add(Usage.of(Rig.cogwheel("run-" + repeats, "run", "-f", file.toString()), 0));
            }
            assertThat(model.requests().size()).isEqualTo(RUNS * TASKS * repeats);
            return Usage.median(runs);
        }
    }

    private static Usage promptfoo(String program) throws Exception {
        try (FakeModel model = model()) {
            Path file = Files.writeString(
                    Rig.FOLDER.resolve("promptfoo.yaml"),
                    """
                    prompts: ['{{question}}']
                    providers: [{id: 'openai:chat:small', config: {apiBaseUrl: '%s', apiKey: none}}]
                    tests:
                    """.formatted(model.url())
                            + each("- {vars: {question: '%2$s'}, assert: [{type: contains, value: Lisbon}]}\n"));
            List<Usage> runs = new ArrayList<>();
            for (int run = 0; run < RUNS; run++) {
                Path home = Files.createTempDirectory(Rig.FOLDER, "promptfoo");
                ProcessBuilder peer = new ProcessBuilder(
                                program,
                                "eval",
                                "-c",
                                file.toString(),
                                "-j",
                                "" + CONCURRENCY,
                                "--no-cache",
                                "--no-table",
                                "--no-progress-bar",
                                "--no-share")
                        .directory(home.toFile());
                peer.environment().keySet().retainAll(Set.of("PATH"));
                peer.environment().put("HOME", home.toString());
                Stream.of("TELEMETRY", "UPDATE", "SHARING")
                        .forEach(off -> peer.environment().put("PROMPTFOO_DISABLE_" + off, "1"));
                runs.add(Usage.of(peer, 0));
            }
            assertThat(model.requests().size()).isEqualTo(RUNS * TASKS);
            return Usage.median(runs);
        }
    }

    private static String manifest(FakeModel model, int repeats) {
        return Rig.manifest(
                "Experiment",
                "capitals",
                """
                target: {model: small, url: '%s'}
                concurrency: %d
                repeats: %d
                tasks:
                """.formatted(model.url(), CONCURRENCY, repeats)
                        + each("- {id: t%d, prompt: '%s', rubric: {contentContains: [Lisbon]}}\n"));
    }

    /** A line for each task, from its number and its prompt. */
    private static String each(String format) {
        return IntStream.range(0, TASKS)
                .mapToObj(i -> format.formatted(i, "Question " + i + ", name the capital of Portugal."))
                .collect(joining());
    }

    private static FakeModel model() {
        FakeModel model = new FakeModel();
        model.behave(_ -> {
            try {
                Thread.sleep(LATENCY);
                return Say.text("It is Lisbon.");
            } catch (InterruptedException _) {
                return Say.hangUp();
            }
        });
        return model;
    }
}
