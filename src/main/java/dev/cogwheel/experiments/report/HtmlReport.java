package dev.cogwheel.experiments.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.cogwheel.api.ExperimentStatus;
import dev.cogwheel.experiments.scoring.Tally;
import dev.cogwheel.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** A report as one page. */
final class HtmlReport {
    /** With more tasks than this, those that need no look are folded away. */
    private static final int SHORT = 30;

    private final Markup page = new Markup();
    private final Report report;
    private final Scorecard scorecard;

    private HtmlReport(Report report) {
        this.report = report;
        this.scorecard = Scorecard.of(report);
    }

    static String of(Report report) {
        return new HtmlReport(report).write();
    }

    private String write() {
        String title = report.experiment() + ", run " + report.run().id();
        head(title);
        page.open("body").open("main");
        report.warnings().forEach(warning -> page.element("p", "Warning: " + warning, "class", "warning"));
        page.element("h1", title).element("p", Words.summary(report));
        regressions();
        variants();
        trend();
        scorecard();
        page.close("main");
        scorecard
                .cells()
                .filter(cell -> !cell.trials().isEmpty())
                .forEach(cell -> Transcripts.write(page, cell, report));
        return page.close("body").close("html").toString();
    }

    private void head(String title) {
        String style = style();
        String hash = Base64.getEncoder().encodeToString(HexFormat.of().parseHex(Text.sha256(style)));
        page.raw("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">")
                .open(
                        "meta",
                        "http-equiv",
                        "Content-Security-Policy",
                        "content",
                        "default-src 'none'; style-src 'sha256-" + hash + "'; base-uri 'none'; form-action 'none'")
                .open("meta", "name", "viewport", "content", "width=device-width, initial-scale=1")
                .element("title", title)
                .open("style")
                .raw(style)
                .close("style")
                .close("head");
    }

    private static String style() {
        try (InputStream input = requireNonNull(HtmlReport.class.getResourceAsStream("report.css"))) {
            // A browser hashes the style after it has changed its line ends.
            return Text.unixLines(new String(input.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void regressions() {
        if (report.regressions().isEmpty()) {
            page.element("p", "No confirmed regression.");
        }
        for (Report.Regression regression : report.regressions()) {
            page.open("p", "class", "regression")
                    .element("strong", "Regression:")
                    .text(Words.regression(regression) + ". ");
            scorecard
                    .cells()
                    .filter(cell -> cell.variant().equals(regression.variant())
                            && regression.tasks().contains(cell.task()))
                    .forEach(cell -> page.element("a", cell.task(), "href", "#t-" + Transcripts.anchor(cell)));
            page.close("p");
        }
    }

    private void variants() {
        page.element("h2", "Variants").open("div", "class", "scroll").open("table", "class", "variants");
        header(List.of(
                "Variant", "Pass rate", "95% interval", "Against the baseline variant", "Flaky cells", "Errored"));
        for (ExperimentStatus.Variant variant : report.variants()) {
            Tally tally = scorecard.tally(variant.key());
            page.open("tr")
                    .element("th", variant.key(), "scope", "row")
                    .element("td", Words.rate(tally))
                    .open("td");
            if (tally.total() > 0) {
                Charts.interval(page, variant);
                page.text(Words.interval(variant));
            }
            page.close("td")
                    .element("td", tally.total() > 0 ? Words.delta(report, variant) : "")
                    .element("td", String.valueOf(variant.flaky()))
                    .element("td", String.valueOf(scorecard.errored(variant.key())))
                    .close("tr");
        }
        page.close("table").close("div");
        scorecard.notes().forEach(note -> page.element("p", note, "class", "note"));
    }

    private void trend() {
        if (!report.trend().isEmpty()) {
            page.element("h2", "Trend")
                    .element("p", "The pass rate of each kept run. * marks the baseline run.", "class", "note")
                    .open("div", "class", "trend");
            scorecard.variants().forEach(variant -> Charts.trend(page, report, variant));
            page.close("div");
        }
    }

    private void scorecard() {
        page.element("h2", "Scorecard")
                .element(
                        "p",
                        "Passed trials among those with an answer: ✓ all, ◐ some, ✗ none, ! no answer. Each cell leads to its transcripts.",
                        "class",
                        "note");
        if (scorecard.rows().size() <= SHORT) {
            heatMap(scorecard.rows());
            return;
        }
        heatMap(scorecard.rows().stream()
                .filter(row -> !isClean(row))
                .sorted(Comparator.comparing(row -> row.cells().stream().noneMatch(Cell::regressed)))
                .toList());
        List<Scorecard.Row> clean =
                scorecard.rows().stream().filter(HtmlReport::isClean).toList();
        if (!clean.isEmpty()) {
            page.open("details").element("summary", "Tasks that passed every trial: " + clean.size());
            heatMap(clean);
            page.close("details");
        }
    }

    private static boolean isClean(Scorecard.Row row) {
        return row.cells().stream()
                .noneMatch(cell -> cell.needsALook() || cell.trials().isEmpty());
    }

    private void heatMap(List<Scorecard.Row> rows) {
        if (rows.isEmpty()) {
            return;
        }
        page.open("div", "class", "scroll").open("table", "class", "heat");
        header(Stream.concat(Stream.of("Task"), scorecard.variants().stream()).toList());
        for (Scorecard.Row row : rows) {
            page.open("tr").element("th", row.task(), "scope", "row");
            row.cells().forEach(this::cell);
            page.close("tr");
        }
        page.close("table").close("div");
    }

    private void cell(Cell cell) {
        if (cell.trials().isEmpty()) {
            page.element("td", "not run", "class", "note");
            return;
        }
        Tally tally = cell.tally();
        String shade;
        String label;
        if (tally.total() == 0) {
            shade = "errored";
            label = "!";
        } else if (tally.flaky()) {
            shade = tally.rate() < 0.5 ? "seldom" : "often";
            label = "◐ " + Words.fraction(tally);
        } else {
            shade = tally.failed() == 0 ? "passed" : "failed";
            label = (tally.failed() == 0 ? "✓ " : "✗ ") + Words.fraction(tally);
        }
        String anchor = Transcripts.anchor(cell);
        page.open("td", "class", shade + (cell.regressed() ? " regressed" : ""))
                .open("a", "id", "c-" + anchor, "href", "#t-" + anchor)
                .text(label + " ");
        if (!cell.marks().isEmpty()) {
            page.element("small", String.join(", ", cell.marks()));
        }
        page.close("a").close("td");
    }

    private void header(List<String> names) {
        page.open("thead").open("tr");
        names.forEach(name -> page.element("th", name, "scope", "col"));
        page.close("tr").close("thead");
    }
}
