package dev.cogwheel.experiments.report;

import static java.util.stream.Collectors.joining;

import dev.cogwheel.text.Text;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A report for CI: a suite for each variant with a case for each task, and a failing case for each regression. */
final class JunitReport {
    private static final int MAX_TEXT = 2000;

    private enum Outcome {
        PASSED,
        FAILURE,
        ERROR,
        SKIPPED
    }

    private record Case(String name, Outcome outcome, String message, String details, long millis) {}

    private JunitReport() {}

    static String of(Report report) {
        Scorecard scorecard = Scorecard.of(report);
        Markup suites = new Markup();
        if (!report.warnings().isEmpty()) {
            open(suites, "testsuite", report.experiment() + ".warnings", List.of());
            suites.element("system-err", String.join("\n", report.warnings())).close("testsuite");
        }
        List<Case> all = new ArrayList<>(
                report.regressions().stream().map(JunitReport::regression).toList());
        if (!all.isEmpty()) {
            suite(suites, report.experiment() + ".regressions", all);
        }
        for (String variant : scorecard.variants()) {
            List<Case> cases = scorecard.column(variant).stream()
                    .map(cell -> cell(cell, report.heard().get(cell.task())))
                    .toList();
            suite(suites, report.experiment() + "." + variant, cases);
            all.addAll(cases);
        }
        Markup xml = new Markup().raw("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        open(xml, "testsuites", report.experiment() + ", run " + report.run().id(), all);
        return xml + suites.close("testsuites").toString();
    }

    private static Case regression(Report.Regression regression) {
        return new Case(
                regression.variant() + " against " + regression.against(),
                Outcome.FAILURE,
                Words.regression(regression),
                Words.regressionWithTasks(regression),
                0);
    }

    private static Case cell(Cell cell, Report.@Nullable Heard heard) {
        if (cell.trials().isEmpty()) {
            return new Case(cell.task(), Outcome.SKIPPED, "no trial is recorded", "", 0);
        }
        Outcome outcome = cell.tally().total() == 0
                ? Outcome.ERROR
                : cell.tally().failed() > 0 ? Outcome.FAILURE : Outcome.PASSED;
        String message = Words.fraction(cell.tally()) + " passed"
                + (cell.marks().isEmpty() ? "" : " " + cell.marks()) + ": " + Text.cut(cell.complaint(), 200);
        return new Case(
                cell.task(),
                outcome,
                message,
                (heard == null ? "" : heard.label() + ": " + Text.cut(heard.text(), MAX_TEXT) + "\n")
                        + cell.attempts().map(JunitReport::details).collect(joining("\n")),
                cell.trials().stream()
                        .mapToLong(attempt -> attempt.trial().latencyMillis())
                        .sum());
    }

    private static String details(Cell.Attempt attempt) {
        Trial trial = attempt.trial();
        return Words.attempt(attempt)
                + trial.failures().stream()
                        .map(failure -> "\n  " + Text.cut(failure, MAX_TEXT))
                        .collect(joining())
                + attempt.answer()
                        .filter(_ -> trial.verdict() == Trial.Verdict.FAILED)
                        .map(answer -> "\n  Answer: " + Text.cut(answer.content(), MAX_TEXT))
                        .orElse("");
    }

    private static void suite(Markup xml, String name, List<Case> cases) {
        open(xml, "testsuite", name, cases);
        for (Case test : cases) {
            xml.open("testcase", "classname", name, "name", test.name(), "time", BigDecimal.valueOf(test.millis(), 3));
            if (test.outcome() == Outcome.PASSED) {
                xml.element("system-out", test.details());
            } else {
                xml.element(Text.fold(test.outcome().name()), test.details(), "message", test.message());
            }
            xml.close("testcase");
        }
        xml.close("testsuite");
    }

    private static void open(Markup xml, String tag, String name, List<Case> cases) {
        xml.open(
                        tag,
                        "name",
                        name,
                        "tests",
                        cases.size(),
                        "failures",
                        count(cases, Outcome.FAILURE),
                        "errors",
                        count(cases, Outcome.ERROR),
                        "skipped",
                        count(cases, Outcome.SKIPPED))
                .raw("\n");
    }

    private static long count(List<Case> cases, Outcome outcome) {
        return cases.stream().filter(test -> test.outcome() == outcome).count();
    }
}
