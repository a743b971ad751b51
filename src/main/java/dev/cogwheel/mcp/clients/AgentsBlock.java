package dev.cogwheel.mcp.clients;

import dev.cogwheel.text.UnreadableException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The part of AGENTS.md that tells an AI tool about the server. */
final class AgentsBlock {
    private static final String START = "<!-- cogwheel:start -->";
    private static final String END = "<!-- cogwheel:end -->";

    /** The start with no version is version 1. */
    private static final Pattern LATER_START = Pattern.compile("<!-- cogwheel:start v[0-9]+ -->");

    private static final Pattern LINE = Pattern.compile("[^\r\n]+");
    private static final Pattern FENCE = Pattern.compile("(`{3,}+(?!.*`)|~{3,}).*");
    private static final Pattern FRONT_MATTER = Pattern.compile("(?s)---\\R\\w[\\w-]*:.*?\\R---\\R");
    private static final String BLOCK = START + """

            ## Cogwheel

            Cogwheel is a Kubernetes operator with four kinds: IssueSet, PathReconciler, Experiment and ModalityModule.
            Its MCP server is `cogwheel`. Call `cog_run` before you write a manifest, and `cog_plan` before you apply it.

            | Tool | Use it to |
            |---|---|
            | `cog_run` | Get the parts of the manual and of other knowledge modules that fit a task |
            | `cog_chat` | Ask a follow-up question |
            | `cog_modules` | List the knowledge modules |
            | `cog_status` | See the state of the resources |
            | `cog_graph` | See what owns, uses or waits on what |
            | `cog_plan` | See what would change, without changing it |
            | `cog_list_experiments` | List the Experiments |
            | `cog_get_experiment_status` | Read an Experiment's progress and results |
            | `cog_run_experiment` | Start a run, which calls a model and may cost money |
            | `cog_pin_baseline` | Choose the run that later ones are compared with |

            The last two change the cluster, and a read-only server lacks them. `cogwheel init` rewrites this block.
            """ + END;

    private AgentsBlock() {}

    /** The text with the block brought up to date, or else put first. Markers in code or in a sentence do not count. */
    static String put(String text) {
        List<Integer> starts = new ArrayList<>();
        List<Integer> ends = new ArrayList<>();
        String fence = "";
        for (Matcher found = LINE.matcher(text); found.find(); ) {
            String line = found.group().strip();
            Matcher opening = FENCE.matcher(line);
            if (!fence.isEmpty()) {
                fence = line.startsWith(fence) && line.matches("`+|~+") ? "" : fence;
            } else if (opening.matches()) {
                fence = opening.group(1);
            } else if (LATER_START.matcher(line).lookingAt()) {
                throw new UnreadableException("a later Cogwheel wrote its block; upgrade, or delete the block");
            } else {
                if (line.startsWith(START)) {
                    starts.add(found.start() + found.group().indexOf(START));
                }
                if (line.startsWith(END) || line.endsWith(END)) {
                    ends.add(found.start() + found.group().indexOf(END) + END.length());
                }
            }
        }
        if (starts.isEmpty() && ends.isEmpty()) {
            Matcher frontMatter = FRONT_MATTER.matcher(text);
            int top = frontMatter.lookingAt() ? frontMatter.end() : 0;
            return Lines.insert(text, top, BLOCK + (top == text.length() ? "\n" : "\n\n"));
        }
        if (starts.size() != 1 || ends.size() != 1 || starts.getFirst() > ends.getFirst()) {
            throw new UnreadableException("it must have one " + START + " and then one " + END + ", or neither");
        }
        return Lines.splice(text, starts.getFirst(), ends.getFirst(), BLOCK);
    }
}
