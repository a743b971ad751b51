package dev.cogwheel.chaos;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Names that come, change, go and often come straight back, each with a revision that rises at every change. */
final class Churn {
    private static final int MOST = 8;
    private static final int REMEMBERED = 3;

    private final Dice dice;
    private final Map<String, Integer> present = new LinkedHashMap<>();
    private final List<String> gone = new ArrayList<>();
    private int revision;

    Churn(Dice dice) {
        this.dice = dice;
    }

    /** Returns the name that it changed. */
    String change() {
        int roll = present.size() >= MOST ? 1 : present.isEmpty() ? 10 : dice.between(1, 10);
        if (roll <= 4) {
            // The youngest are those that a lagging listing does not show yet.
            List<String> names = List.copyOf(present.keySet());
            String name = dice.oneIn(2) ? names.getLast() : dice.pick(names);
            present.remove(name);
            gone.add(name);
            if (gone.size() > REMEMBERED) {
                gone.removeFirst();
            }
            return name;
        }
        revision++;
        String name = roll == 5
                ? dice.pick(List.copyOf(present.keySet()))
                : roll <= 7 && !gone.isEmpty() ? dice.pick(gone) : "n" + revision;
        gone.remove(name);
        present.put(name, revision);
        return name;
    }

    Map<String, Integer> present() {
        return Collections.unmodifiableMap(present);
    }
}
