package dev.cogwheel.mcp.tools;

import static dev.cogwheel.mcp.tools.Parameter.NAMESPACE;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.knowledge.Library;
import dev.cogwheel.text.Text;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.ConfigMapList;
import io.fabric8.kubernetes.api.model.ListOptionsBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The tools that return expertise. They answer whatever becomes of the cluster. */
final class KnowledgeTools {
    static final String LEFT_OUT = "left_out";
    private static final long PAGE = 10;

    private static final Parameter TASK =
            Parameter.required("task", Parameter.Type.TEXT, "What you are about to do, in a sentence.");
    private static final Parameter MESSAGE = Parameter.required("message", Parameter.Type.TEXT, "Your question.");

    private KnowledgeTools() {}

    static List<Tool> all() {
        return List.of(
                new Tool(
                        "cog_run",
                        "Get expertise for a task",
                        Tool.Effect.READS,
                        "Returns the passages of Cogwheel's manual and of your team's knowledge modules that best fit a task. Call it before you write a manifest. No passage comes twice in a session, so ask again for more.",
                        List.of(TASK, NAMESPACE),
                        call -> ask(call, TASK)),
                new Tool(
                        "cog_chat",
                        "Ask a follow-up question",
                        Tool.Effect.READS,
                        "Returns passages that answer a question and that this session has not been given yet.",
                        List.of(MESSAGE, NAMESPACE),
                        call -> ask(call, MESSAGE)),
                new Tool(
                        "cog_modules",
                        "List knowledge modules",
                        Tool.Effect.READS,
                        "Lists the knowledge modules that cog_run and cog_chat draw on.",
                        List.of(NAMESPACE),
                        call -> withLibrary(call, KnowledgeTools::modules)));
    }

    private static ObjectNode modules(Library library) {
        ArrayNode modules = library.modules();
        return modules.objectNode().put("count", modules.size()).set("modules", modules);
    }

    private static ObjectNode ask(ToolCall call, Parameter question) {
        return withLibrary(call, library -> call.caller().session().ask(library, call.text(question)));
    }

    private static ObjectNode withLibrary(ToolCall call, Function<Library, ObjectNode> use) {
        List<String> leftOut = new ArrayList<>();
        List<ConfigMap> configMaps = call.glance(
                        client -> moduleMaps(client, call.namespace()),
                        why -> leftOut.add("modules in ConfigMaps: " + why))
                .orElse(List.of());
        if (Library.overfilledBy(configMaps)) {
            leftOut.add("modules in ConfigMaps: they pass the limits of a library, so only the first "
                    + configMaps.size() + " were read");
        }
        Library library = Library.load(call.caller().moduleFolders(), configMaps);
        if (!library.inactive().isEmpty()) {
            leftOut.add("modules that are not active, for which cog_modules has the problem: "
                    + Text.cut(String.join(", ", library.inactive()), 200));
        }
        ObjectNode answer = use.apply(library);
        leftOut.forEach(note -> answer.withArrayProperty(LEFT_OUT).add(note));
        return answer;
    }

    /** In pages, because each may hold 1 MiB and a caller may own any number. */
    private static List<ConfigMap> moduleMaps(KubernetesClient client, String namespace) {
        List<ConfigMap> maps = new ArrayList<>();
        String next = null;
        do {
            ConfigMapList page = client.configMaps()
                    .inNamespace(namespace)
                    .withLabel(Library.LABEL)
                    .list(new ListOptionsBuilder()
                            .withLimit(PAGE)
                            .withContinue(next)
                            .build());
            maps.addAll(page.getItems());
            next = page.getMetadata().getContinue();
        } while (next != null && !next.isEmpty() && !Library.overfilledBy(maps));
        return maps;
    }
}
