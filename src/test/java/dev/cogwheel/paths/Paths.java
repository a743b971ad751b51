package dev.cogwheel.paths;

import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.api.IssueSet;
import dev.cogwheel.api.PathReconciler;
import dev.cogwheel.api.PathReconcilerStatus;
import dev.cogwheel.testing.Run;
import dev.cogwheel.testing.Scene;
import dev.cogwheel.testing.github.IssueView;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A scene's PathReconciler, called {@code paths}. */
record Paths(Scene scene) {
    static final String NAME = "paths";
    static final String BAD = "owner: a\nimage: app:latest\n";
    static final String GOOD = "owner: a\nimage: app:1\n";

    void apply(String spec) {
        scene.apply(scene.manifest("PathReconciler", NAME, "github: " + scene.github() + """

                interval: 1s
                patterns: ['(.+\\.yaml)']
                handler: {rules: [{id: latest, message: Pin it., mustNotMatch: ':latest\\b'}]}
                """, spec));
    }

    PathReconcilerStatus converge(String spec) {
        apply(spec);
        return synced();
    }

    /** Waits until the branch's head has been worked off. */
    PathReconcilerStatus synced() {
        return at(scene.repository.git().head(), "Synced");
    }

    PathReconcilerStatus at(String commit, String reason) {
        eventually(() -> assertThat(status().commit).isEqualTo(commit));
        return await(reason);
    }

    PathReconcilerStatus await(String reason) {
        return scene.await(PathReconciler.class, NAME, reason);
    }

    PathReconcilerStatus status() {
        return scene.get(PathReconciler.class, NAME).status();
    }

    List<String> open() {
        return scene.repository.openIssues().stream()
                .map(IssueView::title)
                .sorted()
                .toList();
    }

    List<IssueSet> issueSets() {
        return scene.client
                .resources(IssueSet.class)
                .inNamespace(scene.namespace)
                .list()
                .getItems();
    }

    long requests(String pathPart) {
        return scene.repository.requests().stream()
                .filter(request -> request.path().contains(pathPart))
                .count();
    }

    Run queue(String... arguments) {
        return scene.cogwheel(
                Stream.concat(Stream.of("queue", NAME), Stream.of(arguments)).toArray(String[]::new));
    }

    static Map<String, String> files(int count, String pathFormat, String content) {
        return IntStream.range(0, count)
                .boxed()
                .collect(Collectors.toMap(i -> pathFormat.formatted(i % 100, i), i -> content + "# " + i + "\n"));
    }
}
