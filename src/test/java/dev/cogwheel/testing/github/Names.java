package dev.cogwheel.testing.github;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Names that ignore case, numbered from 1. The first spelling seen is the one that is kept. */
final class Names {
    private final Map<String, Integer> numbers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final List<String> spellings = new ArrayList<>();

    /** Returns the kept spelling, adding the name if it is new. */
    String intern(String name) {
        if (numbers.putIfAbsent(name, spellings.size() + 1) == null) {
            spellings.add(name);
        }
        return spellings.get(numberOf(name) - 1);
    }

    boolean contains(String name) {
        return numbers.containsKey(name);
    }

    int numberOf(String name) {
        return numbers.get(name);
    }

    Optional<String> numbered(int number) {
        return number < 1 || number > spellings.size() ? Optional.empty() : Optional.of(spellings.get(number - 1));
    }
}
