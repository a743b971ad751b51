package dev.cogwheel.experiments.report;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

import dev.cogwheel.api.ExperimentStatus;
import dev.cogwheel.experiments.scoring.Tally;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A run's trials as a grid, with a row for each task and in it a cell for each variant. */
record Scorecard(List<String> variants, List<Row> rows) {
    record Row(String task, List<Cell> cells) {}

    private record Place(String variant, String task) {}

    static Scorecard of(Report report) {
        List<String> variants = Stream.concat(
                        report.variants().stream().map(ExperimentStatus.Variant::key),
                        report.trials().stream().map(Trial::variant))
                .distinct()
                .toList();
        Map<Place, List<Trial>> trials = report.trials().stream()
                .sorted(Comparator.comparingInt(Trial::repeat))
                .collect(groupingBy(trial -> new Place(trial.variant(), trial.task())));
        Set<Place> regressed = report.regressions().stream()
                .flatMap(regression -> regression.tasks().stream().map(task -> new Place(regression.variant(), task)))
                .collect(toSet());
        return new Scorecard(
                variants,
                Stream.concat(
                                report.prompts().keySet().stream(),
                                report.trials().stream().map(Trial::task))
                        .distinct()
                        .map(task -> new Row(
                                task,
                                variants.stream()
                                        .map(variant -> new Place(variant, task))
                                        .map(place -> cell(
                                                report,
                                                place,
                                                trials.getOrDefault(place, List.of()),
                                                regressed.contains(place)))
                                        .toList()))
                        .toList());
    }

    private static Cell cell(Report report, Place place, List<Trial> trials, boolean regressed) {
        return new Cell(
                place.variant(),
                place.task(),
                attempts(report, trials.stream().filter(trial -> !trial.retry())),
                attempts(report, trials.stream().filter(Trial::retry)),
                regressed);
    }

    private static List<Cell.Attempt> attempts(Report report, Stream<Trial> trials) {
        return trials.map(trial -> new Cell.Attempt(
                        trial,
                        trial.transcript().isEmpty()
                                ? Optional.empty()
                                : report.transcripts().apply(trial.transcript())))
                .toList();
    }

    Stream<Cell> cells() {
        return rows.stream().flatMap(row -> row.cells().stream());
    }

    List<Cell> column(String variant) {
        int index = variants.indexOf(variant);
        return rows.stream().map(row -> row.cells().get(index)).toList();
    }

    Tally tally(String variant) {
        return column(variant).stream().map(Cell::tally).reduce(Tally.NONE, Tally::plus);
    }

    int errored(String variant) {
        return column(variant).stream().mapToInt(Cell::errored).sum();
    }

    /** The sentences that qualify the rates. */
    List<String> notes() {
        List<Cell.Attempt> retries =
                cells().flatMap(cell -> cell.retries().stream()).toList();
        long graded = cells().flatMap(cell -> cell.trials().stream())
                .filter(attempt -> attempt.trial().modelGraded())
                .count();
        return Stream.of(
                        retries.isEmpty() ? "" : "Retries, which are in no rate: " + Words.retries(retries) + ".",
                        graded == 0 ? "" : "Model-graded verdicts: " + graded + ".")
                .filter(note -> !note.isEmpty())
                .toList();
    }
}
