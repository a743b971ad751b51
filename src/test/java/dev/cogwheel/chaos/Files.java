package dev.cogwheel.chaos;

import dev.cogwheel.testing.Scene;
import java.util.Map;
import java.util.TreeMap;

/** Pushes files that break a PathReconciler's rule, and mends or deletes them. */
final class Files implements Actor {
    private final Scene scene;
    private final Dice dice;
    private final Churn broken;

    Files(Scene scene, Dice dice) {
        this.scene = scene;
        this.dice = dice;
        this.broken = new Churn(dice);
        scene.apply(scene.manifest("PathReconciler", "files", "github: " + scene.github(), """
                interval: 1s
                patterns: ['(configs/.+)']
                handler: {rules: [{id: latest, message: Pin it., mustNotMatch: ':latest'}]}
                issues: {template: {title: '{{path}} at {{line}}', body: 'Subject: {{path}}.'}}
                """));
    }

    @Override
    public void act() {
        String name = broken.change();
        Integer revision = broken.present().get(name);
        // The finding's line carries the revision into the title.
        scene.repository
                .git()
                .push(
                        path(name),
                        revision != null
                                ? "\n".repeat(revision - 1) + "image: app:latest\n"
                                : dice.oneIn(2) ? "image: app:1\n" : null);
    }

    private static String path(String name) {
        return "configs/" + name.charAt(name.length() - 1) + "/" + name;
    }

    @Override
    public int pace() {
        return 900;
    }

    /** Titles by subject. */
    Map<String, String> wanted() {
        Map<String, String> wanted = new TreeMap<>();
        broken.present().forEach((name, revision) -> wanted.put(path(name), path(name) + " at " + revision));
        return wanted;
    }
}
