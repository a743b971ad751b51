package dev.cogwheel.experiments.report;

import dev.cogwheel.experiments.agent.Answer;
import dev.cogwheel.text.Text;

/** The page's transcripts. Each cell's is hidden until a link leads to it, so thousands cost no layout. */
final class Transcripts {
    private static final int MAX_TEXT = 20_000;

    private Transcripts() {}

    static String anchor(Cell cell) {
        return Text.sha256(cell.variant() + "\n" + cell.task()).substring(0, 12);
    }

    static void write(Markup page, Cell cell, Report report) {
        String prompt = report.prompts().getOrDefault(cell.task(), "");
        Report.Heard heard = report.heard().get(cell.task());
        page.open("article", "id", "t-" + anchor(cell), "tabindex", -1)
                .element("a", "Close", "class", "close", "href", "#c-" + anchor(cell))
                .element("h2", cell.task())
                .element("p", cell.variant() + ": " + Words.rate(cell.tally()));
        if (!prompt.isEmpty()) {
            block(page, heard == null ? "Prompt" : heard.label(), prompt);
        }
        cell.attempts().forEach(attempt -> attempt(page, attempt));
        page.close("article");
    }

    private static void attempt(Markup page, Cell.Attempt attempt) {
        Trial trial = attempt.trial();
        page.open("section", "class", Text.fold(trial.verdict().name())).element("h3", Words.attempt(attempt));
        trial.failures().forEach(failure -> page.element("p", Text.cut(failure, MAX_TEXT), "class", "failure"));
        attempt.answer().ifPresent(answer -> answer(page, answer));
        if (trial.verdict() != Trial.Verdict.ERRORED) {
            page.element(
                    "p",
                    trial.latencyMillis() + " ms, "
                            + (trial.reusedFrom().isEmpty()
                                    ? trial.tokens() + " tokens."
                                    : "answered in run " + trial.reusedFrom() + ".")
                            + (attempt.answer().isEmpty() ? " The transcript is no longer kept." : ""),
                    "class",
                    "note");
        }
        page.close("section");
    }

    private static void answer(Markup page, Answer answer) {
        if (!answer.reasoning().isEmpty()) {
            block(page, "Reasoning", answer.reasoning());
        }
        for (Answer.ToolCall call : answer.toolCalls()) {
            block(page, "Call of " + Text.cut(call.name(), 200), call.arguments());
            block(page, call.error() ? "Tool error" : "Tool result", call.result());
        }
        block(page, answer.content().isEmpty() ? "Answer (empty)" : "Answer", answer.content());
    }

    private static void block(Markup page, String label, String text) {
        // A parser drops the first line feed of a pre, so it gets one to drop.
        page.element("h4", label).element("pre", "\n" + Text.cut(text, MAX_TEXT, "… (cut here; -o json holds it all)"));
    }
}
