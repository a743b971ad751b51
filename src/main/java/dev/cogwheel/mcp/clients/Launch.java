package dev.cogwheel.mcp.clients;

import dev.cogwheel.text.UnreadableException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;

/**
 * How an AI tool starts the server.
 *
 * @param flags the flags that take a value
 */
public record Launch(String program, boolean readOnly, SequencedMap<String, String> flags) {
    static final String NAME = "cogwheel";
    private static final String COMMAND = "mcp";

    /** The arguments, given those registered before. These stay, except for the values of flags that are given anew. */
    List<String> arguments(List<String> registered) {
        if (registered.indexOf(COMMAND) > 0) {
            throw new UnreadableException("its cogwheel server starts through another program; edit it by hand");
        }
        List<String> arguments = new ArrayList<>(registered.contains(COMMAND) ? registered : List.of(COMMAND));
        if (readOnly && !arguments.contains("--read-only")) {
            arguments.add("--read-only");
        }
        flags.forEach((flag, value) -> put(arguments, flag, value));
        return arguments;
    }

    private static void put(List<String> arguments, String flag, String value) {
        List<String> spellings = flag.equals("-n") ? List.of(flag, "--namespace") : List.of(flag);
        for (int i = 1; i < arguments.size(); i++) {
            String argument = arguments.get(i);
            if (spellings.contains(argument) && i + 1 < arguments.size()) {
                arguments.set(i + 1, value);
                return;
            }
            for (String spelling : spellings) {
                String prefix = spelling.startsWith("--") || argument.contains("=") ? spelling + "=" : spelling;
                if (argument.startsWith(prefix)) {
                    arguments.set(i, prefix + value);
                    return;
                }
            }
        }
        arguments.addAll(List.of(flag, value));
    }

    /** For a file that gets committed: the program by name if that works here, and paths by the editors' variables. */
    Launch portable(Places places) {
        SequencedMap<String, String> portable = new LinkedHashMap<>(flags);
        portable.computeIfPresent("--kubeconfig", (_, file) -> places.withVariables(Path.of(file)));
        return new Launch(places.isOnPath(NAME) ? NAME : places.withVariables(Path.of(program)), readOnly, portable);
    }
}
