package dev.cogwheel.bench;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;

/** Prints each figure as it comes, beside what it is held to. */
final class Figures {
    /** At ten times the size, a little more than ten times is noise rather than growth. */
    private static final double LINEAR = 11;

    private final List<String> missed = new ArrayList<>();
    private String work = "";
    private int targets;

    void work(String title) {
        work = title;
        System.out.println("\n" + title);
    }

    void show(String what, double figure, String unit) {
        print(what, figure, unit, "");
    }

    void atMost(String what, double figure, String unit, double limit) {
        atMost(what, figure, unit, limit, "");
    }

    /** @param origin how the limit follows from another figure */
    void atMost(String what, double figure, String unit, double limit, String origin) {
        judge(
                what,
                figure,
                unit,
                figure <= limit,
                "at most " + number(limit) + (origin.isEmpty() ? "" : ": " + origin));
    }

    void atLeast(String what, double figure, String unit, double limit) {
        judge(what, figure, unit, figure >= limit, "at least " + number(limit));
    }

    /** A figure at ten times the size, beside the same one before. */
    void scales(String what, double small, double large, String unit) {
        judge(what, large, unit, large <= LINEAR * small, "%.1f times %s".formatted(large / small, number(small)));
    }

    boolean allHold() {
        return missed.isEmpty();
    }

    String verdict() {
        return (targets - missed.size()) + " of " + targets + " targets hold"
                + missed.stream().map(what -> "\n  missed: " + what).collect(joining());
    }

    private void judge(String what, double figure, String unit, boolean holds, String beside) {
        targets++;
        if (!holds) {
            missed.add(work + ": " + what);
        }
        print(what, figure, unit, (holds ? "ok      " : "MISSED  ") + beside);
    }

    private static void print(String what, double figure, String unit, String beside) {
        System.out.println("  %-46s %8s %-7s %s"
                .formatted(what, number(figure), unit, beside)
                .stripTrailing());
    }

    private static String number(double figure) {
        return (figure == Math.rint(figure) || figure >= 100 ? "%,.0f" : figure >= 10 ? "%.1f" : "%.2f")
                .formatted(figure);
    }
}
