package dev.cogwheel.experiments.report;

import dev.cogwheel.api.ExperimentStatus;
import dev.cogwheel.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** A report for a terminal: the variants, and the cells that need a look. */
final class TableReport {
    private static final int MAX_CELLS = 50;

    private final StringBuilder out = new StringBuilder();

    private TableReport() {}

    static String of(Report report) {
        Scorecard scorecard = Scorecard.of(report);
        TableReport table = new TableReport();
        table.paragraph(
                report.warnings().stream().map(warning -> "Warning: " + warning).toList());
        table.paragraph(List.of(
                "Experiment " + report.experiment() + ", run " + report.run().id(), Words.summary(report)));
        table.variants(report, scorecard);
        table.heard(report);
        table.cells(scorecard);
        table.paragraph(scorecard.notes());
        table.paragraph(
                report.regressions().isEmpty()
                        ? List.of("No confirmed regression.")
                        : report.regressions().stream()
                                .map(regression ->
                                        Text.cut("Regression: " + Words.regressionWithTasks(regression), 1000))
                                .toList());
        return table.out.toString().stripTrailing() + "\n";
    }

    private void variants(Report report, Scorecard scorecard) {
        List<List<String>> rows = new ArrayList<>();
        for (ExperimentStatus.Variant variant : report.variants()) {
            boolean judged = scorecard.tally(variant.key()).total() > 0;
            rows.add(List.of(
                    variant.key(),
                    Words.rate(scorecard.tally(variant.key())),
                    judged ? Words.interval(variant) : "-",
                    judged ? Words.delta(report, variant) : "-",
                    String.valueOf(variant.flaky()),
                    String.valueOf(scorecard.errored(variant.key()))));
        }
        columns(List.of("VARIANT", "PASS RATE", "95% INTERVAL", "DELTA", "FLAKY", "ERRORED"), rows);
    }

    private void heard(Report report) {
        columns(
                List.of("TASK", "MODULE", "HEARD"),
                report.heard().entrySet().stream()
                        .limit(MAX_CELLS)
                        .map(task -> List.of(
                                task.getKey(),
                                task.getValue().module(),
                                Text.cut(Text.oneLine(task.getValue().text()), 100)))
                        .toList());
        rest(report.heard().size());
    }

    private void rest(int rows) {
        if (rows > MAX_CELLS) {
            paragraph(List.of("And " + (rows - MAX_CELLS) + " more; -o html and -o json hold them all."));
        }
    }

    private void cells(Scorecard scorecard) {
        List<Cell> cells = scorecard
                .cells()
                .filter(Cell::needsALook)
                .sorted(Comparator.comparing(cell -> !cell.regressed()))
                .toList();
        columns(
                List.of("TASK", "VARIANT", "PASSED", "NOTES"),
                cells.stream()
                        .limit(MAX_CELLS)
                        .map(cell -> List.of(cell.task(), cell.variant(), Words.fraction(cell.tally()), notes(cell)))
                        .toList());
        rest(cells.size());
    }

    private static String notes(Cell cell) {
        return (cell.marks().isEmpty() ? "" : cell.marks() + " ") + Text.cut(cell.complaint(), 100);
    }

    private void paragraph(List<String> lines) {
        lines.forEach(line -> out.append(Escapes.line(line)).append('\n'));
        out.append(lines.isEmpty() ? "" : "\n");
    }

    private void columns(List<String> header, List<List<String>> rows) {
        if (rows.isEmpty()) {
            return;
        }
        List<List<String>> lines = new ArrayList<>();
        lines.add(header);
        rows.forEach(row -> lines.add(row.stream().map(Escapes::line).toList()));
        int[] widths = IntStream.range(0, header.size())
                .map(column -> lines.stream()
                        .mapToInt(line -> line.get(column).length())
                        .max()
                        .orElse(0))
                .toArray();
        for (List<String> line : lines) {
            StringBuilder text = new StringBuilder();
            for (int column = 0; column < widths.length; column++) {
                text.append(line.get(column))
                        .repeat(' ', widths[column] - line.get(column).length() + 3);
            }
            out.append(text.toString().stripTrailing()).append('\n');
        }
        out.append('\n');
    }
}
