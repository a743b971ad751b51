package dev.cogwheel.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.reconcile.Clusters;
import dev.cogwheel.testing.Scene;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchemaIT {
    @RegisterExtension
    final Scene scene = new Scene();

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            interval: 500ms                                      | at least 1s
            interval: 1d                                         | such as 30s
            identity: ééééééééééé                                | at most 20 bytes
            identity: 'a-->b'                                    | letters, digits
            labels: ['a,b']                                      | hold a comma
            maxIssues: 99999999999                               | spec.maxIssues
            whenClosed: respect                                  | supported values
            key: []                                              | spec.key
            items: [text]                                        | spec.items[0]
            dependsOn: [{kind: Pod, name: x}]                    | must be IssueSet
            github: {repository: 'acme/..', secretRef: {name: x}} | OWNER/NAME
            {items: [], itemsFrom: {configMapKeyRef: {name: a, key: b}}} | not both
            """)
    void badInputIsRefusedAtApplyTime(String spec, String message) {
        assertThatThrownBy(() -> scene.apply("set", spec)).hasMessageContaining(message);
    }

    @Test
    void theSchemasDefaultsAreThoseOfTheJavaTypes() {
        ObjectNode manifest = scene.issueSet("set", "suspend: true");
        manifest.withObjectProperty("spec").remove("interval");
        scene.apply(manifest);
        assertThat(scene.get("set").getSpec())
                .isEqualTo(Clusters.serialization()
                        .convertValue(manifest, IssueSet.class)
                        .getSpec());
    }

    @Test
    void whateverIsAdmittedLeavesTheOperatorWorking() {
        String deep = "{\"a\":".repeat(3000) + "1" + "}".repeat(3000);
        String manifest = scene.issueSet("odd", "items: [{id: A, odd: HERE}]")
                .toString()
                .replace(
                        "\"HERE\"",
                        "[1e300, null, {\"" + "k".repeat(60_000) + "\": 99999999999999999999}, " + deep + "]");
        scene.kubectl(manifest, "create", "-f", "-").succeeded();
        assertThat(scene.awaitStall("odd", "InvalidItem")).contains("32 levels");
        scene.converge("plain", "items: [{id: A}]");
        scene.delete("odd");
    }

    @Test
    void kubectlShowsTheColumnsAndExplains() {
        scene.converge("set", "items: [{id: A}]");
        assertThat(scene.kubectl("", "get", "iset").succeeded().replaceAll(" +", " "))
                .startsWith("NAME READY SYNC HEALTH OPEN MESSAGE AGE\nset True Synced Healthy 1 1 open in "
                        + scene.repositoryName);
        assertThat(scene.kubectl("", "get", "cogwheel", "-o", "name").succeeded())
                .contains("issueset.cogwheel.dev/set");
        assertThat(scene.kubectl("", "explain", "issueset.spec.dependsOn").succeeded())
                .contains("must be Ready");
    }

    @Test
    void everyExampleIsAccepted() {
        scene.kubectl("", "apply", "--dry-run=server", "--recursive", "-f", "examples")
                .succeeded();
    }
}
