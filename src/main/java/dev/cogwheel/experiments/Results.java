package dev.cogwheel.experiments;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import dev.cogwheel.api.ExperimentSpec;
import dev.cogwheel.api.ExperimentStatus;
import dev.cogwheel.experiments.report.Report;
import dev.cogwheel.experiments.report.Trial;
import dev.cogwheel.experiments.scoring.Tally;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One run, read and assessed. */
record Results(
        RunHeader run,
        History.Records records,
        Optional<RunHeader> baseline,
        Assessment assessment,
        List<String> damage) {

    static Results of(History history, RunHeader run) {
        History.Records records = history.records(run);
        Optional<RunHeader> baseline = history.baseline();
        Optional<History.Records> before =
                baseline.filter(other -> other.number() != run.number()).map(history::records);
        Assessment assessment = Assessment.of(
                records.trials(),
                baseline.map(RunHeader::id).orElse(""),
                before.map(History.Records::trials).orElse(List.of()),
                history.fact(History.Fact.BASELINE_VARIANT).orElse(""),
                history.fact(History.Fact.GATE).isPresent());
        return new Results(
                run,
                records,
                baseline,
                assessment,
                Stream.concat(records.damage().stream(), before.flatMap(History.Records::damage).stream())
                        .toList());
    }

    static ExperimentStatus.Run progress(RunHeader run, List<Trial> trials) {
        List<Trial> counted = trials.stream().filter(trial -> !trial.retry()).toList();
        Tally verdicts = Assessment.sum(counted.stream().map(Trial::tally));
        return new ExperimentStatus.Run(
                run.id(),
                run.state() == RunHeader.State.COMPLETE,
                run.startedAt(),
                run.total(),
                verdicts.passed(),
                verdicts.failed(),
                counted.size() - verdicts.total());
    }

    /** The retries that are wanted and not yet recorded. */
    List<Slot> missingRetries() {
        Set<Slot> recorded = records.trials().stream().map(Slot::of).collect(toSet());
        return assessment.retries().entrySet().stream()
                .flatMap(cell -> IntStream.range(0, cell.getValue())
                        .mapToObj(repeat ->
                                new Slot(cell.getKey().getFirst(), cell.getKey().getLast(), repeat, true)))
                .filter(slot -> !recorded.contains(slot))
                .toList();
    }

    Report report(String experiment, History history) {
        SequencedMap<String, String> prompts = new LinkedHashMap<>();
        SequencedMap<String, Report.Heard> heard = new LinkedHashMap<>();
        Definition definition = history.definition(run);
        Map<String, String> texts = history.heard(run);
        for (ExperimentSpec.Task task : definition.tasks()) {
            String text = texts.get(definition.inputKey(task));
            ExperimentSpec.Input input = task.input();
            if (input != null && text != null) {
                heard.put(
                        task.id(),
                        new Report.Heard(
                                input.module(),
                                input.configMapKeyRef().name(),
                                input.configMapKeyRef().key(),
                                text));
            }
            prompts.put(task.id(), requireNonNullElse(text, requireNonNullElse(task.prompt(), "")));
        }
        List<Report.Point> trend = history.runs().stream()
                .filter(kept -> kept.state() == RunHeader.State.COMPLETE)
                .map(kept -> new Report.Point(kept.id(), kept.startedAt(), kept.variants()))
                .toList();
        List<String> warnings = new ArrayList<>(damage);
        if (run.stop() != null) {
            warnings.add(run.stop().message());
        } else if (run.state() != RunHeader.State.COMPLETE || !missingRetries().isEmpty()) {
            warnings.add(run.id() + " is not finished: trials or retries are missing");
        }
        if (assessment.unpaired()) {
            warnings.add("no variant is in the baseline, so nothing was compared; pin a run that has them");
        }
        return new Report(
                experiment,
                progress(run, records.trials()),
                baseline.map(RunHeader::id).orElse(""),
                history.fact(History.Fact.BASELINE_VARIANT).orElse(""),
                assessment.variants(),
                prompts,
                heard,
                records.trials(),
                history::transcript,
                assessment.regressions(),
                trend,
                warnings);
    }
}
