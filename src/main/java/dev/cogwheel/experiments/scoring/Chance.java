package dev.cogwheel.experiments.scoring;

import dev.cogwheel.experiments.scoring.Regressions.Pair;
import java.util.Arrays;
import java.util.List;

/** Exact one-sided p-values: how often an unchanged model would look at least this much worse. */
final class Chance {
    private Chance() {}

    /** For one task. */
    static double ofFall(Pair pair) {
        if (pair.baseline().failed() > 0 || pair.current().passed() > 0) {
            return ofFall(List.of(pair));
        }
        // Nothing is more extreme than all passes and then all failures, so its p-value is its own probability at the
        // pass rate that makes it likeliest. That takes far fewer retries than Fisher's test.
        int passes = pair.baseline().passed();
        int failures = pair.current().failed();
        double rate = (double) passes / (passes + failures);
        return Math.pow(rate, passes) * Math.pow(1 - rate, failures);
    }

    /** Fisher's test, stratified: each task's passes are dealt at random among that task's own trials. */
    static double ofFall(List<Pair> pairs) {
        double[] sums = {1};
        int observed = 0;
        for (Pair pair : pairs) {
            Tally all = pair.baseline().plus(pair.current());
            if (all.flaky()) {
                int least = Math.max(0, pair.current().total() - all.failed());
                sums = convolve(sums, hypergeometric(all, pair.current().total(), least));
                observed += pair.current().passed() - least;
            }
        }
        return Arrays.stream(sums, 0, observed + 1).sum();
    }

    /** The probability of each number of passes, from the least, among some trials drawn from all. */
    private static double[] hypergeometric(Tally all, int drawn, int least) {
        double[] logs = new double[Math.min(drawn, all.passed()) - least + 1];
        double peak = 0;
        for (int i = 1; i < logs.length; i++) {
            double k = least + i;
            logs[i] =
                    logs[i - 1] + Math.log((all.passed() - k + 1) * (drawn - k + 1) / (k * (all.failed() - drawn + k)));
            peak = Math.max(peak, logs[i]);
        }
        double[] weights = new double[logs.length];
        double total = 0;
        for (int i = 0; i < logs.length; i++) {
            weights[i] = Math.exp(logs[i] - peak);
            total += weights[i];
        }
        for (int i = 0; i < weights.length; i++) {
            weights[i] /= total;
        }
        return weights;
    }

    private static double[] convolve(double[] a, double[] b) {
        double[] sums = new double[a.length + b.length - 1];
        for (int j = 0; j < b.length; j++) {
            for (int i = 0; i < a.length; i++) {
                sums[i + j] += a[i] * b[j];
            }
        }
        return sums;
    }
}
