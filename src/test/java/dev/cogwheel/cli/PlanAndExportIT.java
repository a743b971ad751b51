package dev.cogwheel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.issues.GoIssues;
import dev.cogwheel.testing.Run;
import dev.cogwheel.testing.Scene;
import dev.cogwheel.text.Documents;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class PlanAndExportIT {
    @RegisterExtension
    final Scene scene = new Scene();

    private Run cogwheel(String input, String... arguments) {
        return Run.cogwheel(
                Map.of(
                        "GITHUB_TOKEN",
                        scene.token,
                        "GITHUB_API_URL",
                        scene.stage.github().url().toString()),
                input,
                arguments);
    }

    @Test
    void planShowsEachFieldWithNoClusterAndAgreesWithTheOperator() {
        String spec = "items: [{id: A, ratio: 1.0, flag: no, nested: {z: 1, a: [2.50]}}]\n";
        scene.converge("set", spec);
        Run same = cogwheel(scene.issueSet("set", spec).toString(), "plan", "-f", "-");
        assertThat(same).isEqualTo(new Run(0, "IssueSet " + scene.namespace + "/set: no changes\n", ""));

        String changed = scene.issueSet(
                        "set", spec + "labels: [new]\ntemplate: {title: 'Mend {{id}}', body: 'About {{id}}.'}")
                .toString();
        Run run = cogwheel(changed, "plan", "-f", "-");
        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.out()).contains("~ A: update #1", "~ title: \"Fix A\" -> \"Mend A\"", "+ labels.new");
        assertThat(Documents.readJson(cogwheel(changed, "plan", "-f", "-", "-o", "json")
                                .out())
                        .getFirst()
                        .at("/plans/0/updates")
                        .asInt())
                .isEqualTo(1);
        assertThat(scene.repository.writes()).hasSize(1);
    }

    @Test
    void planTakesItsSecretFromAFileOrACluster(@TempDir Path directory) throws IOException {
        Path manifest = Files.writeString(
                directory.resolve("set.YAML"),
                "\uFEFF"
                        + Output.yaml(scene.issueSet("set", "items: [{id: A}]")).replace("\n", "\r\n"),
                StandardCharsets.UTF_16LE);
        Run none = Run.cogwheel(Map.of(), "", "plan", "-f", manifest.toString());
        assertThat(none.exit()).isEqualTo(1);
        assertThat(none.err()).contains("set GITHUB_TOKEN");
        Run fromCluster = Run.cogwheel(
                Map.of(),
                "",
                "plan",
                "-f",
                manifest.toString(),
                "--kubeconfig",
                scene.stage.cluster().kubeconfig().toString());
        assertThat(fromCluster).extracting(Run::exit, Run::err).containsExactly(2, "");

        Files.writeString(
                directory.resolve("secret.yaml"),
                scene.kubectl("", "get", "secret", "github", "-o", "yaml").succeeded());
        assertThat(Run.cogwheel(Map.of(), "", "plan", "-f", directory.toString())
                        .out())
                .contains("1 to create");
    }

    @Test
    void mistakesEndWithOneAndNameTheField() {
        Run run = cogwheel(scene.issueSet("set", "maxIsues: 3\nprune: maybe").toString(), "plan", "-f", "-");
        assertThat(run.exit()).isEqualTo(1);
        assertThat(run.err()).contains("spec.maxIsues is unknown", "spec.prune must be of type boolean");
        assertThat(cogwheel("", "plan", "--nope").exit()).isEqualTo(1);
    }

    @Test
    void exportWritesASetThatChangesNothing() {
        String hashed = "scanner:" + "a".repeat(42);
        for (String id : List.of("010", "1.10")) {
            String json = "{\n  \"Package\": \"zlib\",\n  \"ID\": \"" + id + "\"\n}";
            scene.repository.open(
                    "go-bot",
                    id + " in zlib",
                    GoIssues.body("Update `zlib`.\n\nSee " + id + ".", "scanner", json),
                    hashed,
                    "scanner:package:zlib",
                    "triaged");
        }
        String exported = cogwheel("", "export", "--repository", scene.repositoryName, "--identity", "scanner")
                .succeeded();
        assertThat(exported).contains("{{ID}} in {{Package}}", "scanner:package:{{Package}}");
        assertThat(cogwheel(exported, "plan", "-f", "-").succeeded()).contains("no changes");
        scene.kubectl(exported, "apply", "-f", "-").succeeded();
        assertThat(scene.await("a".repeat(42), "Synced").open).isEqualTo(2);
        assertThat(scene.repository.writes()).isEmpty();
    }

    @Test
    void exportKeepsTextsThatNoTemplateExplains() {
        scene.converge(
                "set",
                "items: [{id: A, loud: true}, {id: B}]\ntemplate: {title: '{{#if loud}}Now{{else}}Later{{/if}}'}");
        String exported =
                cogwheel("", "export", "--repository", scene.repositoryName).succeeded();
        assertThat(cogwheel(exported, "plan", "-f", "-").out())
                .contains("0 to create", "0 to delete")
                .doesNotContain("~ title");
    }
}
