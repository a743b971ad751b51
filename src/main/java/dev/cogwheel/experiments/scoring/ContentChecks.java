package dev.cogwheel.experiments.scoring;

import com.google.re2j.Pattern;
import java.util.List;
import java.util.Locale;

/** Checks on the text of the last reply. */
final class ContentChecks {
    enum Case {
        EXACT("", ""),
        IGNORED("_ci", " (case-insensitive)");

        private final String suffix;
        private final String note;

        Case(String suffix, String note) {
            this.suffix = suffix;
            this.note = note;
        }

        private boolean contains(String content, String part) {
            return this == EXACT
                    ? content.contains(part)
                    : content.toLowerCase(Locale.ROOT).contains(part.toLowerCase(Locale.ROOT));
        }
    }

    private ContentChecks() {}

    static Check contains(Setting setting, Case letters) {
        List<String> parts = setting.texts();
        return answer -> parts.stream()
                .filter(part -> !letters.contains(answer.content(), part))
                .map(part -> "content_contains" + letters.suffix + ": '" + part + "' not in content" + letters.note);
    }

    static Check lacks(Setting setting, Case letters) {
        List<String> parts = setting.texts();
        return answer -> parts.stream()
                .filter(part -> letters.contains(answer.content(), part))
                .map(part -> "content_must_not_contain" + letters.suffix + ": '" + part + "' appeared in content"
                        + letters.note);
    }

    static Check containsAny(Setting setting) {
        List<String> parts = setting.texts();
        return answer -> Check.unless(
                parts.stream().anyMatch(part -> Case.IGNORED.contains(answer.content(), part)),
                "content_contains_any_of_ci: none of " + parts + " appeared in content" + Case.IGNORED.note);
    }

    static Check equalTo(Setting setting) {
        String wanted = setting.text().strip();
        return answer -> {
            String content = answer.content().strip();
            return Check.unless(
                    content.equals(wanted), "content_equals: expected '" + wanted + "'; got '" + content + "'");
        };
    }

    static Check matches(Setting setting) {
        Pattern pattern = setting.pattern(setting.filledText());
        return answer -> Check.unless(
                pattern.matcher(answer.content()).find(),
                "content_matches: '" + pattern.pattern() + "' not found in content");
    }
}
