package dev.cogwheel.experiments.scoring;

/** Where a true pass rate plausibly lies. */
public record Interval(double low, double high) {
    private static final double Z = 1.959963984540054;

    /** Wilson's 95% interval, which stays honest at few trials and at rates near 0 and 1. */
    public static Interval wilson(Tally tally) {
        double n = tally.total();
        if (n == 0) {
            return new Interval(0, 1);
        }
        double centre = (tally.passed() + Z * Z / 2) / (n + Z * Z);
        double half = Z * Math.sqrt(tally.rate() * tally.failed() + Z * Z / 4) / (n + Z * Z);
        return new Interval(tally.passed() == 0 ? 0 : centre - half, tally.failed() == 0 ? 1 : centre + half);
    }
}
