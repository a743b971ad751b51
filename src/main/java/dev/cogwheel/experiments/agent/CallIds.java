package dev.cogwheel.experiments.agent;

import java.util.HashSet;
import java.util.Locale;
import java.util.Set;

/** Gives each call of a trial an id of its own, since some servers leave them empty or repeat them. */
final class CallIds {
    private final Set<String> taken = new HashSet<>();

    String claim(String given) {
        String id = given;
        for (int number = taken.size(); id.isBlank() || !taken.add(id); number++) {
            // Nine letters and digits, which is all that Mistral's templates accept.
            id = String.format(Locale.ROOT, "call%05d", number);
        }
        return id;
    }
}
