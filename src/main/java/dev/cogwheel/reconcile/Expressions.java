package dev.cogwheel.reconcile;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.util.ArrayDeque;
import java.util.Deque;

/** Users' regular expressions. RE2 matches in linear time, whatever they write. */
public final class Expressions {
    /** Go's limit, which RE2/J lacks: nested counts multiply the size of the program. */
    private static final int MAX_REPEATS = 1000;

    private Expressions() {}

    public static Pattern compile(String field, String expression, int flags) {
        if (repeats(expression) > MAX_REPEATS) {
            throw invalid(field + " repeats a part more than " + MAX_REPEATS + " times; use * or +");
        }
        try {
            return Pattern.compile(expression, flags);
        } catch (PatternSyntaxException e) {
            int position = Math.max(0, expression.indexOf(e.getPattern())) + 1;
            throw invalid(
                    field + " is not RE2: " + e.getDescription() + " at position " + position + ": " + e.getPattern());
        }
    }

    public static Failure invalid(String message) {
        return new Failure.Terminal("InvalidPattern", message);
    }

    /** The largest product of counts that lie within each other. */
    private static long repeats(String expression) {
        var tokens = Pattern.compile(
                        "(?s)\\\\[xpP]\\{[^}]*}|\\\\.|\\[\\^?]?(?:\\\\.|[^]])*]|\\{(?:\\d*,)?(\\d{1,9}),?}|.")
                .matcher(expression);
        Deque<Long> outer = new ArrayDeque<>();
        long largest = 1;
        long last = 1;
        while (tokens.find() && largest <= MAX_REPEATS) {
            if (tokens.group(1) != null) {
                last *= Math.max(1, Long.parseLong(tokens.group(1)));
                largest = Math.max(largest, last);
            } else if (tokens.group().equals("(")) {
                outer.push(largest);
                largest = 1;
            } else if (tokens.group().equals(")") && !outer.isEmpty()) {
                last = largest;
                largest = Math.max(largest, outer.pop());
            } else {
                last = 1;
            }
        }
        return largest;
    }
}
