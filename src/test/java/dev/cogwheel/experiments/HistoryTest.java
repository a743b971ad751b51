package dev.cogwheel.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.api.ExperimentSpec;
import dev.cogwheel.experiments.agent.Answer;
import dev.cogwheel.experiments.report.Trial;
import dev.cogwheel.reconcile.Clusters;
import dev.cogwheel.store.FileTable;
import dev.cogwheel.store.MemoryTable;
import dev.cogwheel.store.Table;
import dev.cogwheel.text.Documents;
import dev.cogwheel.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryTest {
    private static final Definition DEFINITION = Definition.of(
            Clusters.serialization()
                    .unmarshal(
                            "---\n{target: {model: m, url: 'http://m'}, tasks: [{id: t, prompt: p, rubric: {contentEquals: p}}]}",
                            ExperimentSpec.class),
            _ -> Map.of());

    private final Table table = new MemoryTable();

    /** Even trials pass, and each has a transcript of its own of about 2,000 characters. */
    private static RunHeader record(History history, int number, int trials) {
        RunHeader run = new RunHeader(
                number,
                "run",
                number,
                "digest",
                Instant.EPOCH.toString(),
                trials,
                RunHeader.State.RUNNING,
                null,
                0,
                "",
                Map.of());
        history.begin(run, DEFINITION);
        history.prune();
        Chain chain = Chain.EMPTY;
        for (int i = 0; i < trials; i++) {
            String transcript = Json.write(
                    new Answer(number + " " + i + "x".repeat(2000), "", List.of(), Answer.Ending.COMPLETE, 1, 1));
            chain = history.append(
                    run,
                    chain,
                    new Trial(
                            "v",
                            "t",
                            i,
                            false,
                            i % 2 == 0 ? Trial.Verdict.PASSED : Trial.Verdict.FAILED,
                            List.of(),
                            false,
                            "c",
                            "r",
                            Text.sha256(transcript),
                            1,
                            1,
                            ""),
                    transcript);
        }
        run = run.ended(RunHeader.State.COMPLETE, null, chain, Map.of());
        history.save(run);
        return run;
    }

    @Test
    void aBlockIsHashedAsGoWouldEncodeIt() {
        JsonNode block = Documents.readJson(
                        "{\"hash\": \"\", \"type\": \"t\", \"payload\": {\"b\": \"<é>\", \"a\": [1]}, \"prev\": [\"p\"], \"prev_hash\": \"p\", \"from\": \"f\", \"ts\": \"now\", \"seq\": 2, \"v\": 2}")
                .getFirst();
        assertThat(Chain.hash(block))
                .isEqualTo(
                        Text.sha256(
                                "{\"v\":2,\"seq\":2,\"ts\":\"now\",\"from\":\"f\",\"type\":\"t\",\"payload\":{\"a\":[1],\"b\":\"\\u003cé\\u003e\"},\"prev\":[\"p\"]}"));
    }

    @Test
    void anEditedOrCutChainIsReportedAndAnEditedTranscriptIsNotShown() {
        History history = new History(table, History.BUDGET);
        RunHeader run = record(history, 1, 4);
        assertThat(history.records(run).damage()).isEmpty();
        var transcript = table.below("x/").firstEntry();
        table.put(transcript.getKey(), transcript.getValue().replace("xx", "yy"));
        assertThat(history.transcript(transcript.getKey().substring(2))).isEmpty();

        table.remove(table.below("b/").lastKey());
        assertThat(history.records(run).damage()).hasValue("the chain of run-1 is broken: it ends at block 3 of 4");
        var block = table.below("b/").lastEntry();
        table.put(block.getKey(), block.getValue().replace("passed", "failed"));
        assertThat(history.records(run).damage()).hasValue("the chain of run-1 is broken at block 3");
    }

    @Test
    void tenRunsAndTheBaselineAreKept() {
        History history = new History(table, History.BUDGET);
        history.set(History.Fact.FIRST_BASELINE, "run-1");
        IntStream.rangeClosed(1, 13).forEach(number -> record(history, number, 2));
        assertThat(history.runs()).extracting(RunHeader::number).containsExactly(1, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13);
        assertThat(table.below("x/")).hasSize(22);
    }

    @Test
    void pastTheBudgetPassingTranscriptsGoFirstAndVerdictsLast() {
        History history = new History(table, 250_000);
        List<Trial> trials = history.records(record(history, 1, 100)).trials();
        assertThat(trials).hasSize(100);
        assertThat(trials)
                .filteredOn(trial -> history.transcript(trial.transcript()).isEmpty())
                .isNotEmpty()
                .allMatch(trial -> trial.verdict() == Trial.Verdict.PASSED);
    }

    @Test
    void aCellWhoseAnswerIsGoneIsAskedAgainForANewRubric() {
        History history = new History(table, History.BUDGET);
        Matrix matrix = new Matrix(DEFINITION, 10);
        RunHeader run = new RunHeader(
                1, "run", 1, "older", Instant.EPOCH.toString(), 1, RunHeader.State.COMPLETE, null, 0, "", Map.of());
        history.begin(run, DEFINITION);
        history.append(
                run,
                Chain.EMPTY,
                new Trial(
                        "default",
                        "t",
                        0,
                        false,
                        Trial.Verdict.PASSED,
                        List.of(),
                        false,
                        matrix.cell("default", "t").hash(),
                        "older",
                        "dropped",
                        1,
                        1,
                        ""),
                null);
        Wish wish = new Wish(Json.convert(Json.tree(DEFINITION), ExperimentSpec.class), matrix, "", "", 1);
        assertThat(new RunPlanner(history, wish, Instant.EPOCH)
                        .next(Optional.empty())
                        .orElseThrow()
                        .description())
                .isEqualTo("begin run-2: 1 trials to run, 0 to score again, 0 to reuse");
    }

    @Test
    void aLocalHistoryOutlastsACrashInTheMiddleOfALine(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("exp.runs");
        try (Table local = new FileTable(file)) {
            record(new History(local, History.BUDGET), 1, 2);
        }
        Files.writeString(file, "[\"b/torn", StandardOpenOption.APPEND);
        try (Table local = new FileTable(file)) {
            assertThat(Runs.report("exp", local, null))
                    .matches(report ->
                            report.trials().size() == 2 && report.warnings().isEmpty());
        }
    }
}
