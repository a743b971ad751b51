package dev.cogwheel.cli;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.GitHubTarget;
import dev.cogwheel.api.IssueSet;
import dev.cogwheel.api.IssueSetSpec;
import dev.cogwheel.api.SecretRef;
import dev.cogwheel.github.RepositoryName;
import dev.cogwheel.issues.Exporter;
import dev.cogwheel.plan.LocalSurroundings;
import dev.cogwheel.plan.Manifests;
import dev.cogwheel.text.Text;
import io.fabric8.kubernetes.api.model.HasMetadata;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "export",
        description = "Writes the IssueSets for the open issues that Cogwheel or the Go issuemanager made.",
        showDefaultValues = true)
@io.quarkus.runtime.annotations.RegisterForReflection
final class ExportCommand implements Runnable {
    enum Format {
        YAML,
        JSON
    }

    @Spec
    CommandSpec command;

    @Mixin
    UserOptions options;

    @Option(
            names = {"--repository", "--repo"},
            required = true,
            paramLabel = "OWNER/NAME",
            description = "The repository to read.")
    String repository = "";

    @Option(names = "--identity", paramLabel = "NAME", description = "The identity that made the issues.")
    String identity = IssueSetSpec.DEFAULT_IDENTITY;

    @Option(
            names = "--path",
            paramLabel = "PATH",
            description = "Only this path's issues. Without it, one IssueSet for each path.")
    @Nullable
    String path;

    @Option(
            names = "--key",
            split = ",",
            paramLabel = "FIELD",
            description = "The key fields. Without them, id or the first field that tells the items apart.")
    List<String> key = new ArrayList<>();

    @Option(
            names = "--secret",
            paramLabel = "NAME",
            description = "The Secret that the IssueSets name. Without GITHUB_TOKEN it is also read.")
    String secret = "github";

    @Option(
            names = {"-f", "--filename"},
            paramLabel = "FILE",
            description = "A manifest with that Secret.")
    List<Path> files = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FORMAT",
            description = "yaml or json.")
    Format format = Format.YAML;

    @Override
    public void run() {
        if (RepositoryName.parse(repository).isEmpty()) {
            throw new IllegalArgumentException("--repository " + GitHubTarget.REPOSITORY_CURE);
        }
        GitHubTarget target = new GitHubTarget(repository, new SecretRef(secret));
        SortedMap<String, ObjectNode> specs;
        try (LocalSurroundings surroundings = new LocalSurroundings(
                new Manifests(files, options::namespace), options.cluster, System.getenv(), _ -> Optional.empty())) {
            specs = new Exporter(target, identity, key)
                    .specs(
                            UserOptions.github().clientFor(target, options.namespace(), surroundings, Instant.now()),
                            path);
        }
        if (specs.isEmpty()) {
            throw new IllegalArgumentException(
                    repository + " has no open issue with a data block and a label of the identity " + identity
                            + "; check --identity and --path");
        }
        Set<String> names = new HashSet<>();
        List<ObjectNode> manifests = specs.entrySet().stream()
                .map(entry -> manifest(entry.getKey(), entry.getValue(), names))
                .toList();
        ObjectNode list =
                JsonNodeFactory.instance.objectNode().put("apiVersion", "v1").put("kind", "List");
        list.putArray("items").addAll(manifests);
        String text = format == Format.YAML
                ? manifests.stream().map(Output::yaml).collect(joining())
                : Output.json(manifests.size() == 1 ? manifests.getFirst() : list);
        command.commandLine().getOut().append(text).flush();
    }

    private ObjectNode manifest(String ownedPath, ObjectNode spec, Set<String> taken) {
        String name = Text.cut(Text.fold(ownedPath).replaceAll("[^a-z0-9]+", "-"), 50, "")
                .replaceAll("^-|-$", "");
        ObjectNode manifest = JsonNodeFactory.instance
                .objectNode()
                .put("apiVersion", HasMetadata.getApiVersion(IssueSet.class))
                .put("kind", HasMetadata.getKind(IssueSet.class));
        ObjectNode metadata = manifest.putObject("metadata")
                .put(
                        "name",
                        !name.isEmpty() && taken.add(name)
                                ? name
                                : "issues-" + Text.sha256(ownedPath).substring(0, 8));
        if (command.commandLine().getParseResult().hasMatchedOption("-n")) {
            metadata.put("namespace", options.namespace());
        }
        return manifest.set("spec", spec);
    }
}
