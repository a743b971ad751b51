package dev.cogwheel.experiments.agent;

import dev.cogwheel.experiments.tools.Toolbox;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** The tools as one trial's model sees them: under names that its API allows, with the trial's descriptions. */
final class Offer {
    private static final Pattern ILLEGAL = Pattern.compile("[^A-Za-z0-9_-]");
    private static final int LISTING_LENGTH = 1000;

    private final List<Toolbox.Tool> tools = new ArrayList<>();
    private final Map<String, String> originals = new HashMap<>();

    Offer(List<Toolbox.Tool> served, Map<String, String> descriptions, int longestName) {
        // Each name stands for itself first, so that no alias can take it.
        served.forEach(tool -> originals.put(tool.name(), tool.name()));
        for (String name : new TreeSet<>(descriptions.keySet())) {
            if (!originals.containsKey(name)) {
                throw new Failure.Terminal(
                        "UnknownTool",
                        "spec.toolDescriptions describes " + Text.cut(Text.oneLine(name), 200)
                                + ", which no server has. " + listing(served));
            }
        }
        for (Toolbox.Tool tool : served) {
            String alias = legal(tool.name(), longestName);
            for (int number = 2; !originals.getOrDefault(alias, tool.name()).equals(tool.name()); number++) {
                String suffix = "_" + number;
                alias = legal(tool.name(), longestName - suffix.length()) + suffix;
            }
            originals.put(alias, tool.name());
            tools.add(new Toolbox.Tool(
                    alias, descriptions.getOrDefault(tool.name(), tool.description()), tool.inputSchema()));
        }
    }

    static String legal(String name, int longest) {
        return name.isEmpty() ? "_" : Text.cut(ILLEGAL.matcher(name).replaceAll("_"), longest, "");
    }

    List<Toolbox.Tool> tools() {
        return tools;
    }

    /** The server's own spelling counts too, since a prompt may have taught it to the model. */
    boolean has(String name) {
        return originals.containsKey(name);
    }

    /** The server's name for a tool. One that the model made up stays as it is. */
    String original(String name) {
        return originals.getOrDefault(name, name);
    }

    String listing() {
        return listing(tools);
    }

    private static String listing(List<Toolbox.Tool> tools) {
        String names = String.join(", ", tools.stream().map(Toolbox.Tool::name).toList());
        return tools.isEmpty()
                ? "There are no tools."
                : "The tools are: " + Text.cut(Text.oneLine(names), LISTING_LENGTH);
    }
}
