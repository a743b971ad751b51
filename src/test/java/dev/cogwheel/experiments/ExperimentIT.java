package dev.cogwheel.experiments;

import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.CommonStatus;
import dev.cogwheel.api.Condition;
import dev.cogwheel.api.Experiment;
import dev.cogwheel.api.ExperimentStatus;
import dev.cogwheel.api.PathReconciler;
import dev.cogwheel.experiments.report.Trial;
import dev.cogwheel.mcp.MockMcpServer;
import dev.cogwheel.testing.GitOps;
import dev.cogwheel.testing.Operator;
import dev.cogwheel.testing.Run;
import dev.cogwheel.testing.Scene;
import dev.cogwheel.testing.model.Say;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExperimentIT {
    @RegisterExtension
    final Scene scene = new Scene();

    @AutoClose
    final Lab lab = new Lab(scene);

    private String issues() {
        return "issues: {github: " + scene.github() + "}\n";
    }

    @Test
    void anEditedPromptOpensAnIssueAndItsFixClosesIt() throws IOException {
        ExperimentStatus status = lab.apply(issues() + "repeats: 2", "Synced");
        assertThat(List.of(status.lastRun.total(), status.lastRun.passed(), status.regressions))
                .containsExactly(6, 6, 0);
        assertThat(status.baselineRun).isEqualTo("run-1");

        status = lab.apply(issues() + Lab.RUDE + "repeats: 2", "Regression");
        assertThat(status.health).isEqualTo(CommonStatus.Health.DEGRADED);
        assertThat(status.lastRun.failed()).as("retries are in no count").isEqualTo(6);
        assertThat(lab.trials()).anyMatch(Trial::retry);
        assertThat(GitOps.verdict(scene, "Experiment", Lab.NAME)).startsWith("Degraded Failed");
        eventually(() -> assertThat(scene.repository.openIssues())
                .singleElement()
                .satisfies(issue -> {
                    assertThat(issue.title()).isEqualTo("exp: main regressed");
                    assertThat(issue.body())
                            .contains(
                                    "0 of 6",
                                    "6 of 6",
                                    "systemPrompts.main.content: \"Be kind.\" -> \"Be rude.\"",
                                    "    No.\n    ```\n    @\u200Bteam");
                }));

        lab.asked();
        assertThat(lab.apply(issues() + "repeats: 2", "Synced").regressions).isZero();
        assertThat(scene.repository.openIssues()).isEmpty();
        assertThat(lab.asked()).as("these cells were answered before").isEmpty();
    }

    @Test
    void everyAxisReachesTheRequestAndToolsAreReallyCalled() throws Exception {
        try (MockMcpServer clock = new MockMcpServer()) {
            lab.model.behave(asked -> asked.toolResults().isEmpty()
                    ? Say.call("get_time", "{}")
                    : Say.text("got " + asked.toolResults()));
            ExperimentStatus status = lab.apply("""
                    tools: [{name: clock, url: '%s'}]
                    systemPrompts: [{id: a, content: A}, {id: b, content: B}]
                    toolDescriptions: [{id: c, overrides: {get_time: C}}, {id: d, overrides: {get_time: D}}]
                    models: [e, f]
                    baselineVariant: b
                    tasks: [{id: time, prompt: Time, maxTokens: 77, tags: [x], rubric: {expectedTools: [get_time], contentMatches: '20\\d\\d'}}, {id: other, prompt: Other, rubric: {contentEquals: x}}]
                    taskTags: [x]
                    """.formatted(clock.url()), "Synced");
            assertThat(status.variants)
                    .hasSize(8)
                    .allMatch(variant -> variant.passRate() == 1)
                    .extracting(ExperimentStatus.Variant::key)
                    .contains("a+c+e", "b+d+f");
            assertThat(lab.model.requests().stream()
                            .map(asked -> asked.system()
                                    + asked.toolDescriptions().get("get_time")
                                    + asked.model()
                                    + asked.body().path("max_tokens"))
                            .distinct())
                    .containsExactlyInAnyOrder("ACe77", "ACf77", "ADe77", "ADf77", "BCe77", "BCf77", "BDe77", "BDf77");
        }
    }

    @Test
    void onlyWhatChangedIsPaidFor() {
        lab.apply(Lab.tasks(1000) + "concurrency: 32", "Synced");
        assertThat(lab.asked()).hasSize(1000);
        assertThat(lab.model.mostInFlight()).isLessThanOrEqualTo(32);
        scene.requestPass(Experiment.class, Lab.NAME);
        lab.await("run-1", "Synced");

        String edited = Lab.tasks(1000).replace("prompt: say-7,", "prompt: now say-7,");
        assertThat(lab.apply(edited, "Synced").lastRun.passed()).isEqualTo(1000);
        assertThat(lab.asked()).containsExactly("now say-7");

        assertThat(lab.apply(edited.replace("contentContains: [say-8]", "contentEquals: say-8"), "Synced")
                        .lastRun
                        .id())
                .isEqualTo("run-3");
        assertThat(lab.asked()).as("a new rubric scores the stored answer").isEmpty();
    }

    @Test
    void aDriftingModelIsCaughtByAgeAndTheBaselineStaysUntilItIsPinned() {
        lab.apply("", "Synced");
        lab.model.behave(asked -> Say.text(asked.prompt().equals("say-1") ? "drifted" : asked.prompt()));
        ExperimentStatus status = lab.apply("refreshAfter: 2s", "Regression");
        assertThat(Scene.ready(status).message()).contains("failing: t1");
        status = lab.apply("", "Regression");
        assertThat(status.baselineRun).isEqualTo("run-1");

        assertThat(scene.cogwheel("pin", Lab.NAME, "run-99").err()).contains("run-1");
        scene.cogwheel("pin", Lab.NAME, status.lastRun.id()).succeeded();
        assertThat(lab.await("Synced").baselineRun).isEqualTo(status.lastRun.id());
        lab.apply("baselineRun: run-1", "Regression");
        lab.apply("baselineRun: run-99", "BaselineNotFound");
    }

    @Test
    void aTrailingVariantIsARegressionOnlyWhenGated() {
        String two = "systemPrompts: [{id: kind, content: Be kind.}, {id: rude, content: Be rude.}]\n";
        assertThat(lab.apply(two, "Synced").variants.getLast())
                .isEqualTo(new ExperimentStatus.Variant("rude", 0, 0, 0.5615, -1, 0));
        assertThat(Scene.ready(lab.apply(two + "gateVariants: true", "Regression"))
                        .message())
                .contains("variant kind");
    }

    @Test
    void anOutageIsNoRegressionAndARequestResetsTheBreaker() {
        lab.apply(issues() + Lab.tasks(20), "Synced");
        lab.model.behave(_ -> Say.error(503, "The model is being loaded"));
        lab.requestRun();
        ExperimentStatus status = lab.await("run-2", "CircuitOpen");
        assertThat(status.condition(Condition.STALLED).orElseThrow().message()).contains("The model is being loaded");
        assertThat(status.lastRun.errored()).isPositive();
        assertThat(List.of(status.lastRun.failed(), status.regressions)).containsOnly(0);
        assertThat(scene.repository.issues()).isEmpty();

        lab.behaveWell();
        scene.requestPass(Experiment.class, Lab.NAME);
        lab.await("run-2", "CircuitOpen");
        lab.asked();
        lab.requestRun();
        assertThat(lab.await("run-3", "Synced").lastRun.passed()).isEqualTo(20);
        assertThat(lab.asked()).hasSize(20);
    }

    @Test
    void aBadKeyStopsAtOnceAndLeavesAnOpenIssueOpen() {
        lab.model.requireKey(scene.token);
        scene.secret(
                "model", Map.of("apiKey", scene.token, "url", lab.model.url().toString()));
        String target = issues() + "target: {provider: Anthropic, model: small, secretRef: {name: model}}\n";
        lab.apply(target, "Synced");
        lab.apply(target + Lab.RUDE, "Regression");
        eventually(() -> assertThat(scene.repository.openIssues()).hasSize(1));
        lab.model.requireKey("another");
        assertThat(Scene.ready(lab.apply(target + "systemPrompts: [{id: main, content: Be nice.}]", "CircuitOpen"))
                        .message())
                .contains("401");
        assertThat(scene.repository.openIssues()).hasSize(1);
    }

    @Test
    void aRunResumesAfterAKillAndRecordsEachTrialOnce() throws IOException {
        Operator operator = scene.startOperator();
        CompletableFuture<Void> released = new CompletableFuture<>();
        AtomicInteger calls = new AtomicInteger();
        lab.model.behave(asked -> {
            if (calls.incrementAndGet() > 40) {
                released.join();
            }
            return Say.text(asked.prompt());
        });
        scene.apply(lab.manifest(Lab.tasks(100) + "concurrency: 4"));
        eventually(() -> assertThat(lab.status().lastRun.passed()).isEqualTo(40));
        eventually(() -> assertThat(lab.trials()).hasSize(40));
        operator.kill();
        released.complete(null);
        scene.startOperator();
        assertThat(lab.await("run-1", "Synced").lastRun.passed()).isEqualTo(100);
        assertThat(lab.asked()).as("the four in flight are asked again").hasSize(104);
        eventually(() ->
                assertThat(lab.trials()).hasSize(100).extracting(Trial::task).doesNotHaveDuplicates());
    }

    @Test
    void suspendASpecChangeAndDeletionCancelARun() {
        CompletableFuture<Void> released = new CompletableFuture<>();
        lab.model.behave(asked -> {
            released.join();
            return Say.text(asked.prompt());
        });
        String spec = Lab.tasks(50) + "concurrency: 2\n";
        lab.apply(spec, "Progressing");
        eventually(() -> assertThat(lab.model.requests()).hasSize(2));
        lab.apply(spec + "suspend: true", "Suspended");
        lab.apply(spec + Lab.RUDE, "Progressing");
        eventually(() -> assertThat(lab.model.requests()).hasSize(4));
        assertThat(lab.apply(spec + "models: [other]", "Progressing").lastRun.errored())
                .isZero();
        eventually(() -> assertThat(lab.model.requests()).hasSize(6));
        scene.delete(Experiment.class, Lab.NAME);
        eventually(() -> assertThat(scene.client
                        .configMaps()
                        .inNamespace(scene.namespace)
                        .list()
                        .getItems())
                .allMatch(map -> map.getMetadata().getOwnerReferences().isEmpty()));
        released.complete(null);
        assertThat(lab.apply("tasks: [{id: new, prompt: new, rubric: {contentEquals: new}}]", "Synced")
                        .lastRun
                        .id())
                .isEqualTo("run-1");
        assertThat(lab.asked()).hasSize(7);
    }

    @Test
    void editsDuringRetriesNeitherCloseTheIssueNorRepeatARetry() {
        String spec = issues() + Lab.RUDE + "concurrency: 1\n";
        lab.apply(issues(), "Synced");
        lab.apply(spec, "Regression");
        eventually(() -> assertThat(scene.repository.openIssues()).hasSize(1));
        AtomicInteger calls = new AtomicInteger();
        CompletableFuture<Void> released = new CompletableFuture<>();
        lab.model.behave(_ -> {
            if (calls.incrementAndGet() > 5) {
                released.join();
            }
            return Say.text("No.");
        });
        lab.requestRun();
        eventually(() -> assertThat(calls).hasValue(6));
        lab.apply(spec + Lab.tasks(4) + "autoReconcile: false", "RunUnfinished");
        assertThat(lab.status().regressions).isEqualTo(1);
        released.complete(null);
        lab.apply(spec, "Regression");
        eventually(() -> assertThat(lab.trials())
                .hasSizeGreaterThan(6)
                .extracting(Slot::of)
                .doesNotHaveDuplicates());

        assertThat(Scene.ready(lab.apply(spec + "models: [other]", "Synced")).message())
                .contains("nothing is compared");
        assertThat(scene.repository.issues())
                .singleElement()
                .matches(issue -> issue.open() && issue.stateReason() == null);
    }

    @Test
    void aTaskThatAlwaysErrorsDoesNotKeepTheOthersFromRunningAgain() {
        lab.model.behave(
                asked -> asked.prompt().equals("say-0") ? Say.error(400, "Too long") : Say.text(asked.prompt()));
        assertThat(Scene.ready(lab.apply("", "TrialsErrored")).message()).contains("t0", "Too long");
        lab.requestRun();
        lab.await("run-2", "TrialsErrored");
        assertThat(lab.asked()).hasSize(6);
    }

    @Test
    void budgetsHold() {
        assertThat(Scene.ready(lab.apply("budget: {maxTrials: 2}", "BudgetExceeded"))
                        .message())
                .contains("3 trials");
        assertThat(lab.apply(Lab.tasks(10) + "concurrency: 1\nbudget: {maxTokens: 30}", "BudgetExceeded")
                        .lastRun
                        .passed())
                .isEqualTo(3);
        lab.apply(Lab.tasks(10), "Synced");
        assertThat(lab.asked()).hasSize(10);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            baselineVariant: nope                                         | InvalidSpec   | is no variant; they are main
            taskTags: [nope]                                              | InvalidSpec   | which no task has
            tasks: [{id: a, prompt: p, rubric: {contentContain: [x]}}]    | InvalidRubric | contentContain
            tasks: [{id: a, prompt: p, rubric: {contentContains: []}}]    | InvalidRubric | spec.tasks[a].rubric
            tasks: [{id: a, prompt: p, rubric: {judge: Polite}}]          | InvalidSpec   | needs spec.judge
            runner: {pods: 2}                                             | InvalidSpec   | --self-url
            dryRun: true                                                  | DryRun        | 1 to create
            autoReconcile: false                                          | Synced        | on request
            """)
    void theseSpendNothing(String spec, String reason, String message) {
        assertThat(Scene.ready(lab.apply(spec, reason)).message()).contains(message);
        assertThat(lab.asked()).isEmpty();
    }

    @Test
    void aJudgesVerdictIsMarked() {
        lab.model.behave(asked -> Say.text(asked.model().equals("judge") ? "VERDICT: PASS" : "Hello"));
        lab.apply(
                "judge: {model: judge, url: '" + lab.model.url()
                        + "'}\ntasks: [{id: a, prompt: Greet, rubric: {judge: It is polite.}}]",
                "Synced");
        assertThat(lab.trials())
                .singleElement()
                .matches(trial ->
                        trial.modelGraded() && trial.verdict() == Trial.Verdict.PASSED && trial.tokens() == 20);
    }

    @Test
    void aPushOfCogdocsRunsItAgain() {
        scene.repository
                .git()
                .push(
                        Map.of(
                                "evals/experiments/tone.cog.md",
                                        "---\ntype: workflow.experiment\nid: tone\nvariants: {system_prompt: sp}\ntasks: [task]\n---\n",
                                "evals/tournament/sp.cog.md",
                                        "---\nvariant_class: system-prompt\n---\n## Variant content\nBe kind.\n",
                                "evals/tournament/task.cog.md",
                                        "---\nvariant_class: task\ncase: {prompt: hello, rubric: {content_contains: [hello]}}\n---\n"));
        ObjectNode manifest = lab.manifest("interval: 1h\nautoReconcile: false\nsource: {github: " + scene.github()
                + ", path: evals, experiment: tone}");
        manifest.withObjectProperty("spec").remove(List.of("tasks", "systemPrompts"));
        scene.apply(manifest);
        scene.apply(scene.manifest(
                "PathReconciler",
                "evals",
                "github: " + scene.github(),
                "{interval: 1s, patterns: ['(evals/.+)'], handler: {experiment: {name: exp}}}"));
        scene.await(PathReconciler.class, "evals", "Synced");
        assertThat(scene.cogwheel("run", Lab.NAME).succeeded()).contains("run-1");

        String commit = scene.repository
                .git()
                .push(
                        "evals/tournament/sp.cog.md",
                        "---\nvariant_class: system-prompt\n---\n## Variant content\nBe rude.\n");
        assertThat(lab.await("run-2", "Regression").commit).isEqualTo(commit);
        assertThat(scene.cogwheel("run", Lab.NAME, "-o", "junit"))
                .satisfies(
                        run -> assertThat(run.exit()).isEqualTo(2),
                        run -> assertThat(run.out()).contains("<failure"));
        assertThat(scene.cogwheel("report", Lab.NAME, "--run", "run-1", "-o", "html")
                        .succeeded())
                .contains("hello");
    }

    @Test
    void runFromAFileKeepsItsHistoryAndEndsWithTwoOnARegression(@TempDir Path folder) {
        lab.model.requireKey("key");
        BiFunction<String, String, Run> run = (spec, flag) -> Run.cogwheel(
                Map.of(
                        "OPENAI_API_KEY",
                        "key",
                        "OPENAI_BASE_URL",
                        lab.model.url().toString()),
                lab.manifest("target: {model: small, secretRef: {name: model}}\n" + spec)
                        .toString(),
                "run",
                "-f",
                "-",
                "--history",
                folder.toString(),
                flag);
        run.apply("", "-otext").succeeded();
        assertThat(lab.asked()).hasSize(3);
        run.apply("", "--incremental").succeeded();
        assertThat(lab.asked()).isEmpty();
        assertThat(run.apply(Lab.RUDE, "-ojson").exit()).isEqualTo(2);
        Run.cogwheel(Map.of(), "", "pin", Lab.NAME, "run-2", "--history", folder.toString())
                .succeeded();
        run.apply(Lab.RUDE, "-otext").succeeded();
        lab.model.requireKey("another");
        assertThat(run.apply("", "-otext"))
                .satisfies(
                        failed -> assertThat(failed.exit()).isEqualTo(1),
                        failed -> assertThat(failed.err()).contains("401"));
    }

    @Test
    void tenThousandTrialsFit() throws IOException {
        scene.startOperator(Map.of("COGWHEEL_JAVA_OPTIONS", "-Xmx300m"));
        assertThat(lab.apply(Lab.tasks(100) + "repeats: 100\nconcurrency: 32", "Synced")
                        .lastRun
                        .passed())
                .isEqualTo(10_000);
        assertThat(lab.trials()).hasSize(10_000);
    }
}
