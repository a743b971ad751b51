package dev.cogwheel.experiments;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cogwheel.api.Experiment;
import dev.cogwheel.api.ExperimentStatus;
import dev.cogwheel.experiments.report.Report;
import dev.cogwheel.experiments.report.Trial;
import dev.cogwheel.store.FileTable;
import dev.cogwheel.store.PlantedTable;
import dev.cogwheel.store.Table;
import dev.cogwheel.testing.Samples;
import dev.cogwheel.testing.Scene;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The samples hold a kind run, which is the baseline, and a rude one that regressed. */
class RunsFormatIT {
    @RegisterExtension
    final Scene scene = new Scene();

    @AutoClose
    final Lab lab = new Lab(scene);

    @Test
    void storedRunsOpenWholeAndAreNotPaidForAgain() throws IOException {
        scene.secret("model", Map.of("apiKey", "key", "url", lab.model.url().toString()));
        Samples.restore(scene, "Experiment");
        PlantedTable.restore(
                scene.client, scene.get(Experiment.class, Lab.NAME), ExperimentKind.TABLE, Samples.table("runs"));
        scene.patch(Experiment.class, Lab.NAME, "{\"spec\": {\"suspend\": false}}");

        ExperimentStatus status = lab.await("run-2", "Regression");
        assertThat(status.baselineRun).isEqualTo("run-1");
        assertThat(lab.asked()).isEmpty();
        assertBothRuns(Runs.stored(scene.client, scene.get(Experiment.class, Lab.NAME)));
    }

    @Test
    void aLocalHistoryOpensWhole() {
        assertBothRuns(FileTable.read(Samples.file("exp.runs")));
    }

    private static void assertBothRuns(Table table) {
        assertThat(Runs.report(Lab.NAME, table, "run-1").trials())
                .hasSize(6)
                .allMatch(trial -> trial.verdict() == Trial.Verdict.PASSED);
        assertThat(Runs.report(Lab.NAME, table, "run-2").trials())
                .filteredOn(trial -> !trial.retry())
                .hasSize(6)
                .noneMatch(trial -> trial.verdict() == Trial.Verdict.PASSED);
        Report rude = Runs.report(Lab.NAME, table, "run-2");
        assertThat(rude.prompts().values()).containsExactly("say-0", "say-1", "say-2");
        assertThat(rude.regressions()).extracting(Report.Regression::against).containsExactly("run-1");
        assertThat(rude.trials())
                .allSatisfy(trial -> assertThat(rude.transcripts()
                                .apply(trial.transcript())
                                .orElseThrow()
                                .content())
                        .endsWith("@team"));
    }

    @Test
    void aTicketOpens() throws IOException {
        RunnerJob.Ticket ticket = RunnerJob.Ticket.read(
                        Samples.text("ticket.json").getBytes(UTF_8))
                .orElseThrow();
        assertThat(List.of(ticket.token(), ticket.toString())).containsExactly("sample", "team/exp");
        assertThat(ticket.settings().selfUrl()).isEqualTo("http://cogwheel.cogwheel-system:8080");
    }

    @Test
    void laterVersionsAreRefused(@TempDir Path folder) throws IOException {
        Table table = PlantedTable.read(Samples.table("runs"));
        table.put("m/version", "2");
        assertThatThrownBy(() -> Runs.report(Lab.NAME, table, null)).hasMessageContaining("upgrade");

        Path later = Files.writeString(
                folder.resolve("exp.runs"), Samples.text("exp.runs").replaceFirst("table 1", "table 2"));
        assertThatThrownBy(() -> FileTable.read(later)).hasMessageContaining("format 2");

        String ticket = Samples.text("ticket.json").replace("\"version\":1", "\"version\":2");
        assertThat(RunnerJob.Ticket.read(ticket.getBytes(UTF_8))).isEmpty();
    }
}
