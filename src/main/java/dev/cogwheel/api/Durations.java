package dev.cogwheel.api;

import java.time.Duration;
import java.util.Optional;
import java.util.regex.Pattern;

/** Durations as Kubernetes users write them: {@code 90s}, {@code 1h30m}, {@code 1.5h}. */
public final class Durations {
    private static final String PART = "([0-9]{1,5}(?:[.][0-9]{1,3})?)(ms|s|m|h)";
    private static final Pattern PARTS = Pattern.compile(PART);
    private static final Pattern WHOLE = Pattern.compile("(?:" + PART + "){1,4}");

    static final String RULE = "self.matches('^(?:" + PART + "){1,4}$') && duration(self) >= duration('1s')";
    public static final String CURE = "must be a duration of at least 1s, such as 30s, 5m or 1h30m";

    private Durations() {}

    /** The duration, or nothing where the schema would refuse the text. */
    public static Optional<Duration> parse(String text) {
        return parse(text, Duration.ofSeconds(1));
    }

    /** The same, for a field that has another lower limit. */
    public static Optional<Duration> parse(String text, Duration least) {
        if (!WHOLE.matcher(text).matches()) {
            return Optional.empty();
        }
        long millis = PARTS.matcher(text)
                .results()
                .mapToLong(part -> Math.round(Double.parseDouble(part.group(1)) * unitMillis(part.group(2))))
                .sum();
        return millis < least.toMillis() ? Optional.empty() : Optional.of(Duration.ofMillis(millis));
    }

    private static long unitMillis(String unit) {
        return switch (unit) {
            case "h" -> 3_600_000;
            case "m" -> 60_000;
            case "s" -> 1000;
            default -> 1;
        };
    }
}
