package dev.cogwheel.experiments;

import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.Experiment;
import dev.cogwheel.api.ExperimentStatus;
import dev.cogwheel.api.Names;
import dev.cogwheel.experiments.report.Trial;
import dev.cogwheel.reconcile.Annotations;
import dev.cogwheel.testing.Scene;
import dev.cogwheel.testing.model.Asked;
import dev.cogwheel.testing.model.FakeModel;
import dev.cogwheel.testing.model.Say;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;

/** A scene's Experiment, called {@code exp}, and its model. The model repeats the prompt unless it is told to be rude. */
final class Lab implements AutoCloseable {
    static final String NAME = "exp";
    static final String RUDE = "systemPrompts: [{id: main, content: Be rude.}]\n";

    final FakeModel model = new FakeModel();

    private final Scene scene;
    private int seen;

    Lab(Scene scene) {
        this.scene = scene;
        behaveWell();
    }

    void behaveWell() {
        model.behave(asked ->
                Say.text(String.valueOf(asked.system()).contains("rude") ? "No.\n```\n@team" : asked.prompt()));
    }

    static String tasks(int count) {
        return "tasks: "
                + IntStream.range(0, count)
                        .mapToObj(i ->
                                "{id: t%d, prompt: say-%d, rubric: {contentContains: [say-%d]}}".formatted(i, i, i))
                        .toList()
                + "\n";
    }

    ObjectNode manifest(String spec) {
        return scene.manifest(
                "Experiment",
                NAME,
                "interval: 1s\ntarget: {model: small, url: '" + model.url()
                        + "'}\nsystemPrompts: [{id: main, content: Be kind.}]\n" + tasks(3),
                spec);
    }

    ExperimentStatus apply(String spec, String reason) {
        scene.apply(manifest(spec));
        return await(reason);
    }

    ExperimentStatus await(String reason) {
        return scene.await(Experiment.class, NAME, reason);
    }

    ExperimentStatus await(String run, String reason) {
        eventually(() -> assertThat(status().lastRun.id()).isEqualTo(run));
        return await(reason);
    }

    ExperimentStatus status() {
        return scene.get(Experiment.class, NAME).status();
    }

    void requestRun() {
        scene.patch(
                Experiment.class,
                NAME,
                Annotations.patch(Names.RUN_REQUEST, UUID.randomUUID().toString()));
    }

    /** The prompts that the model got since the last call. */
    List<String> asked() {
        List<String> prompts =
                model.requests().stream().skip(seen).map(Asked::prompt).sorted().toList();
        seen += prompts.size();
        return prompts;
    }

    /** The newest run's trials, as they are stored. */
    List<Trial> trials() {
        return Runs.report(NAME, Runs.stored(scene.client, scene.get(Experiment.class, NAME)), null)
                .trials();
    }

    @Override
    public void close() {
        model.close();
    }
}
