package dev.cogwheel.chaos;

import static java.util.stream.Collectors.joining;

import dev.cogwheel.text.Text;
import java.util.List;

/**
 * One promise, as it stands now. One that examined nothing has shown nothing, and does not hold.
 *
 * @param eventual whether the operator may still put a violation right
 */
record Check(String promise, int examined, String unit, List<String> violations, boolean eventual) {
    private static final int LISTED = 10;

    static Check always(String promise, int examined, String unit, List<String> violations) {
        return new Check(promise, examined, unit, List.copyOf(violations), false);
    }

    static Check inTheEnd(String promise, int examined, String unit, List<String> violations) {
        return new Check(promise, examined, unit, List.copyOf(violations), true);
    }

    boolean holds() {
        return examined > 0 && violations.isEmpty();
    }

    boolean pending() {
        return eventual && !violations.isEmpty();
    }

    String shown() {
        return "%6s  %s: %d %s%n".formatted(holds() ? "ok" : "FAILED", promise, examined, unit)
                + violations.stream()
                        .limit(LISTED)
                        .map(violation -> "          " + Text.cut(violation, 300) + "\n")
                        .collect(joining())
                + (violations.size() > LISTED ? "          and " + (violations.size() - LISTED) + " more\n" : "");
    }
}
