package dev.cogwheel.chaos;

import static java.nio.charset.StandardCharsets.UTF_16LE;

import dev.cogwheel.api.Experiment;
import dev.cogwheel.api.ExperimentStatus;
import dev.cogwheel.api.Names;
import dev.cogwheel.experiments.Runs;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.testing.Scene;
import io.fabric8.kubernetes.api.model.ConfigMapBuilder;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Keeps an Experiment running: requests runs, changes what its module hears, and brings regressions about. */
final class Trials implements Actor {
    static final String NAME = "trials";
    static final int TASKS = 6;
    static final int REPEATS = 3;

    private static final String KIND = "Be kind.";

    private final World world;
    private final Scene scene;
    private final Dice dice;
    private final Records records;
    private int clips;

    Trials(World world, Dice dice) {
        this.world = world;
        this.scene = world.scene;
        this.dice = dice;
        this.records = new Records(world.model);
        recordClip();
        apply(KIND);
        // The baseline.
        scene.await(Experiment.class, NAME, "Synced");
    }

    private void apply(String systemPrompt) {
        Stream<String> written = IntStream.range(1, TASKS).mapToObj(i -> "id: t%d, prompt: say-t%d".formatted(i, i));
        String spoken = "id: t0, input: {module: " + World.MODULE + ", configMapKeyRef: {name: clips, key: clip.pcm}}";
        scene.apply(scene.manifest("Experiment", NAME, "", """
                interval: 1s
                target: {model: small, url: '%s'}
                systemPrompts: [{id: main, content: %s}]
                tasks: %s
                repeats: %d
                concurrency: 2
                issues: {github: %s, template: {title: Regression, body: 'Subject: regression/{{variant}}.'}}
                """.formatted(
                        world.model.url(),
                        systemPrompt,
                        Stream.concat(Stream.of(spoken), written)
                                .map(task -> "{" + task + ", rubric: {contentContains: [say]}}")
                                .toList(),
                        REPEATS,
                        scene.github())));
    }

    /** The module's test worker hears UTF-16LE as if it were sound. */
    private void recordClip() {
        scene.client
                .resource(new ConfigMapBuilder()
                        .withNewMetadata()
                        .withName("clips")
                        .withNamespace(scene.namespace)
                        .endMetadata()
                        .addToBinaryData(
                                "clip.pcm",
                                Base64.getEncoder().encodeToString(("say-t0 " + ++clips).getBytes(UTF_16LE)))
                        .build())
                .createOr(existing -> existing.update());
    }

    @Override
    public void act() {
        Experiment experiment = scene.get(Experiment.class, NAME);
        if (experiment == null) {
            // An API server that is starting does not know the kind yet.
            return;
        }
        try {
            records.audit(Runs.stored(scene.client, experiment));
        } catch (Failure.Transient _) {
            return;
        }
        ExperimentStatus status = experiment.status();
        String request = experiment.getMetadata().getAnnotations().get(Names.RUN_REQUEST);
        if (dice.oneIn(15)) {
            recordClip();
        } else if (status.lastRun.complete() && Objects.equals(request, status.lastHandledRunAt)) {
            apply(dice.oneIn(4) ? Model.RUDE : KIND);
            Runs.request(scene.client, experiment);
        }
    }

    @Override
    public int pace() {
        return 1000;
    }

    @Override
    public void finish() {
        apply(KIND);
    }

    @Override
    public List<Check> checks() {
        records.audit(Runs.stored(scene.client, scene.get(Experiment.class, NAME)));
        return List.of(records.check());
    }
}
