package dev.cogwheel.experiments.scoring;

import dev.cogwheel.experiments.agent.Answer;
import java.util.List;
import java.util.stream.Stream;

/** Keeps failures small enough to be stored with every trial, whatever the model wrote. */
final class FailureTexts {
    private static final int MAX_LENGTH = 300;
    private static final int MAX_LINES = 20;

    private FailureTexts() {}

    /** The failures, and last the ending that may explain them. */
    static List<String> of(List<String> failures, Answer.Ending ending) {
        if (failures.isEmpty()) {
            return failures;
        }
        List<String> note = switch (ending) {
            case COMPLETE -> List.of();
            case TRUNCATED -> List.of("ending: the answer was truncated; raise the task's maxTokens");
            case REFUSED -> List.of("ending: the model refused to answer");
            case OUT_OF_TURNS -> List.of("ending: the model ran out of turns; raise maxTurns");
        };
        int room = MAX_LINES - note.size();
        Stream<String> shown = failures.size() <= room
                ? failures.stream()
                : Stream.concat(
                        failures.stream().limit(room - 1), Stream.of("and " + (failures.size() - room + 1) + " more"));
        return Stream.concat(shown.map(FailureTexts::shorten), note.stream()).toList();
    }

    static String shorten(String text) {
        return shorten(text, MAX_LENGTH);
    }

    static String shorten(String text, int length) {
        if (text.length() <= length) {
            return text;
        }
        int end = Character.isHighSurrogate(text.charAt(length - 2)) ? length - 2 : length - 1;
        return text.substring(0, end) + "…";
    }
}
