package dev.cogwheel.knowledge;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.text.Text;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.SequencedSet;
import java.util.Set;

/** One client's conversation, in which no chunk is returned twice. Threads can share it. */
public final class Session {
    private static final String VARIABLE = "COG_MAX_EXPERTISE_CHARS";
    private static final int DEFAULT_BUDGET = 6_000;
    private static final int MIN_BUDGET = 100;
    private static final int MAX_BUDGET = 1_000_000;
    private static final int MAX_TASK = 20_000;
    private static final int MAX_REMEMBERED = 50_000;
    private static final String SEPARATOR = "\n\n";

    private final int budget;
    private final SequencedSet<String> returned = new LinkedHashSet<>();
    private long calls;
    private long chunksReturned;
    private long chunksSkipped;
    private long characters;

    public Session(int budget) {
        this.budget = checked("the budget", Integer.toString(budget));
    }

    /** The most characters of expertise in one answer. */
    public static int budget(Map<String, String> environment) {
        String value = environment.getOrDefault(VARIABLE, "").strip();
        return value.isEmpty() ? DEFAULT_BUDGET : checked(VARIABLE, value);
    }

    private static int checked(String name, String value) {
        int budget = value.matches("[0-9]{1,9}") ? Integer.parseInt(value) : 0;
        if (budget < MIN_BUDGET || budget > MAX_BUDGET) {
            throw new IllegalArgumentException(
                    "%s must be a whole number of characters from %d to %d, such as %d, and not \"%s\""
                            .formatted(
                                    name, MIN_BUDGET, MAX_BUDGET, DEFAULT_BUDGET, Text.cut(Text.oneLine(value), 40)));
        }
        return budget;
    }

    /**
     * The best chunks for the task that fit the budget and are new to this session; a {@code message} if there are none.
     *
     * @throws IllegalArgumentException if the task is blank or too long
     */
    public synchronized ObjectNode ask(Library library, String task) {
        if (task.isBlank() || task.length() > MAX_TASK) {
            throw new IllegalArgumentException("say what the task is in 1 to " + MAX_TASK + " characters");
        }
        StringBuilder expertise = new StringBuilder();
        Map<String, Integer> contributions = new LinkedHashMap<>();
        Set<String> seen = new HashSet<>();
        int skipped = 0;
        for (Chunk ranked : library.rank(task)) {
            for (Chunk chunk : ranked.within(budget)) {
                String fingerprint = chunk.fingerprint();
                if (!seen.add(fingerprint)) {
                    continue;
                }
                String text = (expertise.isEmpty() ? "" : SEPARATOR) + chunk.render(budget);
                if (returned.contains(fingerprint)) {
                    skipped++;
                } else if (expertise.length() + text.length() <= budget) {
                    expertise.append(text);
                    contributions.merge(chunk.module(), 1, Integer::sum);
                    remember(fingerprint);
                }
            }
        }
        calls++;
        chunksSkipped += skipped;
        characters += expertise.length();
        return answer(expertise.toString(), contributions, skipped);
    }

    private void remember(String fingerprint) {
        chunksReturned++;
        returned.add(fingerprint);
        if (returned.size() > MAX_REMEMBERED) {
            returned.removeFirst();
        }
    }

    private static ObjectNode answer(String expertise, Map<String, Integer> contributions, int skipped) {
        ObjectNode answer = JsonNodeFactory.instance
                .objectNode()
                .put(
                        "chunks_returned",
                        contributions.values().stream()
                                .mapToInt(Integer::intValue)
                                .sum())
                .put("chunks_skipped_dedup", skipped)
                .put("total_chars", expertise.length());
        ArrayNode modules = answer.putArray("modules_contributing");
        contributions.forEach(
                (name, chunks) -> modules.addObject().put("name", name).put("chunks", chunks));
        answer.put("expertise", expertise);
        if (expertise.isEmpty()) {
            answer.put(
                    "message",
                    skipped > 0
                            ? "Everything relevant was already returned in this session. Go on with the expertise that you have."
                            : "Nothing in the modules matches. Try other words; cog_modules lists what they cover.");
        }
        return answer;
    }

    /** The budget, and the totals of all answers so far. */
    public synchronized ObjectNode status() {
        return JsonNodeFactory.instance
                .objectNode()
                .put("max_expertise_chars", budget)
                .put("calls", calls)
                .put("chunks_returned", chunksReturned)
                .put("chunks_skipped_dedup", chunksSkipped)
                .put("total_chars", characters);
    }
}
