package dev.cogwheel.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.cli.Main;
import dev.cogwheel.testing.Run;
import dev.cogwheel.text.Documents;
import dev.cogwheel.tools.Crds;
import io.fabric8.kubernetes.api.model.HasMetadata;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class ChartTest {
    private static final Path CHART = Path.of("helm/cogwheel");

    private static Run helm(String... arguments) {
        String helm = Run.of(List.of("e2e/cluster/build.sh", "helm"), Map.of(), "")
                        .succeeded()
                        .strip() + "/helm";
        return Run.of(Stream.concat(Stream.of(helm), Stream.of(arguments)).toList(), Map.of(), "");
    }

    static String render(String values) {
        return helm("template", "cogwheel", CHART.toString(), "--set", values).succeeded();
    }

    private static List<JsonNode> objects(String values, String kind) {
        return Documents.read(render(values), Documents.Dialect.KUBECTL).stream()
                .filter(object -> object.path("kind").asText().equals(kind))
                .toList();
    }

    @Test
    void thePlainManifestsAndTheChartsCrdsAreCurrent() throws IOException {
        assertThat(Files.readString(Path.of("deploy/cogwheel.yaml")))
                .as("run `make manifests`")
                .isEqualTo(Run.of(List.of("deploy/render.sh"), Map.of(), "").succeeded());
        for (Class<? extends HasMetadata> type : Crds.TYPES) {
            assertThat(CHART.resolve("definitions").resolve(Crds.file(type).getFileName()))
                    .as("run `make crds`")
                    .hasSameBinaryContentAs(Crds.file(type));
        }
        helm("lint", "--strict", CHART.toString()).succeeded();
    }

    @Test
    void oneVersionIsStatedEverywhere() throws IOException {
        String version =
                new CommandLine(new Main()).getCommandSpec().version()[0].substring("cogwheel ".length());
        assertThat(Files.readString(CHART.resolve("Chart.yaml")))
                .contains("\nversion: " + version + "\n", "\nappVersion: " + version + "\n");
        assertThat(Files.readString(Path.of("pom.xml")))
                .contains("<artifactId>cogwheel</artifactId>\n  <version>" + version + "<");
    }

    @Test
    void everyFlagHasAValueThatReachesItAndALineInTheDocs() throws IOException {
        JsonNode values = Documents.read(Files.readString(CHART.resolve("values.yaml")), Documents.Dialect.KUBECTL)
                .getFirst();
        CommandLine main = Main.commandLine();
        CommandLine operator = main.getSubcommands().get("operator");
        List<String> flags = operator.getCommandSpec().options().stream()
                .map(option -> option.longestName())
                .filter(flag -> !Set.of("--help", "--version", "--kubeconfig", "--context")
                        .contains(flag))
                .toList();
        String[] arguments = objects(
                        "watchNamespaces={a,b},allowedHosts={*.example.com},shard=a=b,octoStsUrl=https://sts.example.com",
                        "Deployment")
                .getFirst()
                .at("/spec/template/spec/containers/0/args")
                .valueStream()
                .map(JsonNode::asText)
                .toArray(String[]::new);
        assertThat(main.parseArgs(arguments).subcommand().matchedOptions().stream()
                        .map(option -> option.longestName()))
                .containsExactlyInAnyOrderElementsOf(flags);
        for (String flag : flags) {
            assertThat(values.has(Pattern.compile("-(.)")
                            .matcher(flag.substring(2))
                            .replaceAll(dash -> dash.group(1).toUpperCase(Locale.ROOT))))
                    .as(flag)
                    .isTrue();
            assertThat(Files.readString(Path.of("docs/install.md"))).contains("`" + flag + "`");
        }
    }

    @Test
    void theRightsForOctoStsComeOnlyWithIt() {
        assertThat(render("logLevel=info")).doesNotContain("serviceaccounts");
        assertThat(render("octoStsUrl=https://sts.example.com")).contains("serviceaccounts/token");
    }

    @Test
    void theOperatorMayAlwaysReviewCallers() {
        assertThat(objects("watchNamespaces={a}", "ClusterRole"))
                .as("reviews have no namespace")
                .anySatisfy(role -> assertThat(role.path("rules").findValues("resources"))
                        .map(JsonNode::toString)
                        .containsExactly("[\"tokenreviews\"]", "[\"subjectaccessreviews\"]"));
    }

    private static Stream<String> grants(String resource) {
        return objects("logLevel=info", "ClusterRole").stream()
                .flatMap(role -> role.path("rules")
                        .valueStream()
                        .filter(rule -> rule.at("/resources/0").asText().equals(resource))
                        .map(rule -> role.at("/metadata/name").asText().replaceFirst(".*-", "") + rule.path("verbs")));
    }

    @Test
    void viewersMayLookKeysUpAndEditorsMayEnqueue() {
        assertThat(grants("pathreconcilers/queue")).containsExactlyInAnyOrder("view[\"get\"]", "edit[\"create\"]");
    }

    @Test
    void onlyEditorsMayUseTheBus() {
        assertThat(grants("modalitymodules/bus")).containsExactly("edit[\"get\",\"create\"]");
    }

    @Test
    void replicasCanReachEachOther() {
        JsonNode deployment = objects("extraEnv[0].name=NO_PROXY", "Deployment").getFirst();
        JsonNode container = deployment.at("/spec/template/spec/containers/0");
        assertThat(container.path("args")).map(JsonNode::asText).contains("--advertise-address=$(POD_IP)");
        assertThat(container.path("env").findValuesAsText("name")).containsExactly("POD_IP", "NO_PROXY");
        JsonNode policy = objects("networkPolicy.enabled=true", "NetworkPolicy").getFirst();
        for (String direction : List.of("/spec/ingress", "/spec/egress")) {
            assertThat(policy.at(direction).findValues("podSelector")).startsWith(deployment.at("/spec/selector"));
        }
    }

    @Test
    void theIngressRoutesWebhooksAlone() {
        assertThat(objects("ingress.enabled=true,ingress.host=hooks.example.com", "Ingress")
                        .getFirst()
                        .findValuesAsText("path"))
                .containsExactly("/webhooks");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            watchNamespace=a                 | watchNamespace
            githubWritesPerHour=-1           | githubWritesPerHour
            replicaCount=2,leaderElect=false | needs leaderElect
            ingress.enabled=true             | ingress.host
            """)
    void badValuesAreRefusedByName(String values, String message) {
        assertThat(helm("template", CHART.toString(), "--set", values).err()).contains(message);
    }
}
