package dev.cogwheel.bench;

import dev.cogwheel.testing.Operator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** How soon the operator is healthy, and how soon {@code plan -f} has ended. */
final class StartBench {
    private static final int RUNS = 5;

    private StartBench() {}

    static void measure(Figures figures) throws Exception {
        try (Rig rig = new Rig()) {
            figures.work("Starting, the median of " + RUNS);
            List<Double> starts = new ArrayList<>();
            for (int run = 0; run < RUNS; run++) {
                starts.add(healthyAfter(rig));
            }
            double start = Usage.percentile(starts, 50);
            figures.atMost("the operator is healthy after", start, "s", 3);
            Usage one = plan(rig, 1);
            figures.atMost("plan -f of one IssueSet ends after", one.seconds(), "s", start / 2, "half of that");
            Usage ten = plan(rig, 10);
            figures.scales("plan -f of ten", one.seconds(), ten.seconds(), "s");
            figures.scales("its peak memory", one.peakMib(), ten.peakMib(), "MiB");
        }
    }

    static double healthyAfter(Rig rig) throws IOException {
        long start = System.nanoTime();
        try (Operator _ = rig.operator("start")) {
            return Usage.secondsSince(start);
        }
    }

    private static Usage plan(Rig rig, int sets) throws Exception {
        Path file = Files.writeString(
                Rig.FOLDER.resolve("plan.yaml"), Rig.secret(rig.github) + IssueSetBench.manifests(sets));
        List<Usage> runs = new ArrayList<>();
        for (int run = 0; run < RUNS; run++) {
            runs.add(Usage.of(Rig.cogwheel("plan", "plan", "-f", file.toString()), 2));
        }
        return Usage.median(runs);
    }
}
