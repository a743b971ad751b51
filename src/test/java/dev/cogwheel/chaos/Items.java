package dev.cogwheel.chaos;

import dev.cogwheel.testing.Scene;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Edits the items of a few IssueSets. */
final class Items implements Actor {
    /** The set whose issues people may close, because it opens them again. */
    static final String REOPENING = "reopening";

    private final Scene scene;
    private final Dice dice;
    private final Map<String, Churn> sets = new TreeMap<>();

    Items(Scene scene, Dice dice) {
        this.scene = scene;
        this.dice = dice;
        List.of("first", "second", REOPENING).forEach(name -> sets.put(name, new Churn(dice)));
    }

    @Override
    public void act() {
        String name = dice.pick(List.copyOf(sets.keySet()));
        sets.get(name).change();
        apply(name);
    }

    private void apply(String name) {
        scene.apply(name, """
                template: {title: '{{id}} at {{revision}}', body: 'Subject: %s/{{id}}. Revision {{revision}}.', labels: ['r{{revision}}']}
                closeMessage: Gone.
                whenClosed: %s
                items: %s
                """.formatted(
                        name,
                        name.equals(REOPENING) ? "Reopen" : "Respect",
                        sets.get(name).present().entrySet().stream()
                                .map(item -> "{id: %s, revision: %d}".formatted(item.getKey(), item.getValue()))
                                .toList()));
    }

    @Override
    public int pace() {
        return 300;
    }

    @Override
    public void finish() {
        sets.keySet().forEach(this::apply);
    }

    /** Titles by subject. */
    Map<String, String> wanted() {
        Map<String, String> wanted = new TreeMap<>();
        sets.forEach((set, items) ->
                items.present().forEach((id, revision) -> wanted.put(set + "/" + id, id + " at " + revision)));
        return wanted;
    }
}
