package dev.cogwheel.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.Experiment;
import dev.cogwheel.experiments.cogdocs.CogdocFolder;
import dev.cogwheel.experiments.cogdocs.Cogdocs;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import io.fabric8.kubernetes.api.model.HasMetadata;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "import",
        description = "Writes an Experiment for each experiment among the *.cog.md files below a folder.")
@io.quarkus.runtime.annotations.RegisterForReflection
final class ImportCommand implements Callable<Integer> {
    @Spec
    CommandSpec command;

    @Parameters(paramLabel = "DIR", description = "The folder that holds the experiments and their variants.")
    Path folder = Path.of("");

    @Option(
            names = "--url",
            paramLabel = "URL",
            description = "The base of an API that needs no key. Without it, a Secret named after each file's target.")
    @Nullable
    String url;

    @Option(names = "--model", paramLabel = "NAME", description = "The model. Without it, each file's target.")
    @Nullable
    String model;

    @Override
    public Integer call() {
        if (url != null && !url.matches("(?i)https?://\\S+")) {
            throw new IllegalArgumentException("--url must start with http:// or https://, such as http://llm:8000/v1");
        }
        if (model != null && model.isBlank()) {
            throw new IllegalArgumentException("--model is empty; name a model, or leave the option out");
        }
        Cogdocs cogdocs = CogdocFolder.read(folder);
        cogdocs.unreadable().forEach(problem -> warn("cannot read " + problem));
        cogdocs.shadowed().forEach(problem -> warn("ignored " + problem));
        List<String> ids = cogdocs.experimentIds();
        if (ids.isEmpty()) {
            warn("no *.cog.md file below " + folder + " has \"type: workflow.experiment\"");
            return 1;
        }
        int exitCode = 0;
        for (String id : ids) {
            try {
                String yaml = Output.yaml(manifest(uniqueName(id, ids), cogdocs.experiment(id)));
                command.commandLine().getOut().append(yaml).flush();
            } catch (UnreadableException e) {
                warn("left out " + id + ": " + e.getMessage());
                exitCode = 1;
            }
        }
        return exitCode;
    }

    private ObjectNode manifest(String name, Cogdocs.Declared declared) {
        ObjectNode manifest = JsonNodeFactory.instance
                .objectNode()
                .put("apiVersion", HasMetadata.getApiVersion(Experiment.class))
                .put("kind", HasMetadata.getKind(Experiment.class));
        manifest.putObject("metadata").put("name", name);
        ObjectNode spec = manifest.putObject("spec").put("autoReconcile", declared.autoReconcile());
        ObjectNode target = spec.putObject("target")
                .put("provider", "OpenAI")
                .put("model", model == null ? declared.target() : model);
        if (url == null) {
            target.putObject("secretRef").put("name", name(declared.target(), "target"));
        } else {
            target.put("url", url);
        }
        spec.setAll(declared.fields().removeIf(value -> value.isArray() && value.isEmpty()));
        return manifest;
    }

    /** Two manifests with one name would overwrite each other. An id that is a name already keeps it. */
    private static String uniqueName(String id, List<String> ids) {
        String name = name(id, "experiment");
        return name.equals(id)
                        || ids.stream()
                                .noneMatch(other -> !other.equals(id)
                                        && name(other, "experiment").equals(name))
                ? name
                : hashed(name, id);
    }

    private static String name(String text, String fallback) {
        String name = Text.fold(text).replaceAll("[^a-z0-9]+", "-").replaceAll("^-|-$", "");
        if (name.isEmpty()) {
            return hashed(fallback, text);
        }
        return name.length() > 63 ? hashed(name, text) : name;
    }

    private static String hashed(String name, String text) {
        return Text.cut(name, 54, "") + "-" + Text.sha256(text).substring(0, 8);
    }

    private void warn(String message) {
        command.commandLine().getErr().println("cogwheel: " + Text.oneLine(message));
    }
}
