package dev.cogwheel.experiments.scoring;

/** The verdicts of some trials. Errored trials are in no tally. */
public record Tally(int passed, int failed) {
    public static final Tally NONE = new Tally(0, 0);

    public Tally plus(Tally other) {
        return new Tally(passed + other.passed, failed + other.failed);
    }

    public int total() {
        return passed + failed;
    }

    /** 0 where there is no verdict. */
    public double rate() {
        return total() == 0 ? 0 : (double) passed / total();
    }

    public boolean flaky() {
        return passed > 0 && failed > 0;
    }
}
