package dev.cogwheel.chaos;

import static java.util.Objects.requireNonNullElse;

import dev.cogwheel.experiments.Runs;
import dev.cogwheel.experiments.agent.Answer;
import dev.cogwheel.experiments.report.Report;
import dev.cogwheel.experiments.report.Trial;
import dev.cogwheel.store.Table;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Audits the stored runs again and again, because only the last ten are kept. */
final class Records {
    private final Model model;
    private final Map<Integer, List<Trial>> seen = new TreeMap<>();
    private final Map<String, String> placesByTranscript = new HashMap<>();
    private final Set<String> violations = new LinkedHashSet<>();
    private int newest = 1;

    Records(Model model) {
        this.model = model;
    }

    void audit(Table table) {
        String id = Runs.report(Trials.NAME, table, null).run().id();
        int last = Integer.parseInt(id.substring("run-".length()));
        if (last < newest) {
            violations.add("run-" + newest + " was stored, and is gone");
        }
        // A run can grow only while it is the newest.
        for (int number = Math.max(newest, last - 9); number <= last; number++) {
            audit(number, Runs.report(Trials.NAME, table, "run-" + number));
        }
        newest = last;
    }

    private void audit(int number, Report report) {
        String run = report.run().id();
        List<Trial> trials = report.trials();
        List<Trial> before = requireNonNullElse(seen.put(number, trials), List.of());
        if (!trials.stream().limit(before.size()).toList().equals(before)) {
            violations.add(run + " lost or changed a record that was stored");
        }
        // A run that is under way, or that a new input replaced, is unfinished by right.
        report.warnings().stream()
                .filter(warning -> !warning.contains("is not finished"))
                .forEach(warning -> violations.add(run + ": " + warning));
        Set<String> places = new HashSet<>();
        for (Trial trial : trials) {
            String place =
                    "%s %s %s %d".formatted(run, trial.task(), trial.retry() ? "retry" : "repeat", trial.repeat());
            if (!places.add(place)) {
                violations.add(place + " is recorded twice");
            }
            trace(place, trial, report);
        }
        long recorded = trials.stream().filter(trial -> !trial.retry()).count();
        if (report.run().complete() && recorded != Trials.TASKS * Trials.REPEATS) {
            violations.add(run + " is complete with " + recorded + " trials");
        }
    }

    /** A record must hold an answer that the model gave to its task, and that no other record was made from. */
    private void trace(String place, Trial trial, Report report) {
        Optional<String> prompt = report.transcripts()
                .apply(trial.transcript())
                .map(Answer::content)
                .flatMap(model::promptOf);
        if (prompt.filter(asked -> asked.startsWith("say-" + trial.task())).isEmpty()) {
            violations.add(place + " holds no answer to its task: " + trial.verdict() + " " + trial.failures());
        } else if (trial.reusedFrom().isEmpty()) {
            String first = placesByTranscript.computeIfAbsent(trial.transcript(), _ -> place);
            if (!first.equals(place)) {
                violations.add(place + " holds the answer of " + first);
            }
        }
    }

    Check check() {
        return Check.always(
                "each trial is recorded once",
                seen.values().stream().mapToInt(List::size).sum(),
                "trials in " + seen.size() + " runs",
                List.copyOf(violations));
    }
}
