package dev.cogwheel.modalities;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.api.ModalityModule;
import dev.cogwheel.api.ModalityModuleStatus;
import dev.cogwheel.api.ModalityModuleStatus.State;
import dev.cogwheel.reconcile.Clusters;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.Pass;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** States that a test cannot ask a kubelet for. Those that it can are in e2e/checks. */
class DiagnosisTest {
    private static final KubernetesSerialization JSON = Clusters.serialization();
    private static final String ROLLED_OUT =
            "observedGeneration: 1, replicas: 1, updatedReplicas: 1, availableReplicas: 1";

    private static String judge(
            String deploymentStatus, String template, String podStatus, ModalityModuleStatus.Worker... workers) {
        ModalityModule module = JSON.unmarshal(
                "spec: {modality: Voice, image: i, workers: [{name: a, command: [a]}]}", ModalityModule.class);
        Deployment deployment = JSON.unmarshal(
                "metadata: {generation: 1}\nspec: {template: {metadata: {annotations: {t: new}}}}\nstatus: {"
                        + deploymentStatus + "}",
                Deployment.class);
        Pod pod = JSON.unmarshal(
                "metadata: {annotations: {t: " + template + "}}\nstatus: {" + podStatus + "}", Pod.class);
        Diagnosis diagnosis = Diagnosis.of(new Observed(
                module, List.of(), deployment, List.of(new Replica(pod, List.of(workers), false)), null, null));
        return diagnosis.state() + " "
                + (diagnosis.verdict() instanceof Pass.Verdict.Troubled(Failure failure)
                        ? failure.reason() + " " + failure.getMessage()
                        : diagnosis.verdict());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            containerStatuses: [{name: workers, lastState: {terminated: {exitCode: 1, message: "libc.so.6: version GLIBC_2.17' not found"}}}] | CRASHED IncompatibleImage
            containerStatuses: [{name: workers, state: {terminated: {exitCode: 137, reason: OOMKilled}}}]           | DEGRADED OutOfMemory
            containerStatuses: [{name: workers, state: {terminated: {exitCode: 1, message: no space}}}]             | SupervisorFailed the container workers ended with exit code 1: no space
            containerStatuses: [{name: workers, state: {waiting: {reason: CreateContainerConfigError, message: secret hub not found}}}] | ContainerRefused the container cannot be made: secret hub
            initContainerStatuses: [{name: cogwheel, image: c, state: {waiting: {reason: ErrImagePull}}}]           | check the operator's --image
            initContainerStatuses: [{name: cogwheel, state: {terminated: {exitCode: 0}}}]                           | STARTING
            """)
    void aPodsTroubleIsNamed(String podStatus, String expected) {
        assertThat(judge("observedGeneration: 1", "new", podStatus)).contains(expected);
    }

    @Test
    void anOldPodsTroubleIsNotTheNewSpecs() {
        ModalityModuleStatus.Worker crashed = new ModalityModuleStatus.Worker("a", State.CRASHED, 5, "no model");
        assertThat(judge("observedGeneration: 1", "old", "", crashed)).startsWith("STARTING");
        assertThat(judge(ROLLED_OUT, "new", "", crashed)).startsWith("CRASHED WorkerCrashed");
    }

    @Test
    void aPodThatRecoveredIsHealthy() {
        assertThat(
                        judge(
                                ROLLED_OUT,
                                "new",
                                "conditions: [{type: Ready, status: 'True'}], containerStatuses: [{name: workers, lastState: {terminated: {exitCode: 137, reason: OOMKilled}}}]"))
                .startsWith("HEALTHY");
    }

    @Test
    void aQuotaIsNamed() {
        assertThat(judge(
                        "observedGeneration: 1, conditions: [{type: ReplicaFailure, status: 'True', message: exceeded quota}]",
                        "old",
                        ""))
                .isEqualTo("DEGRADED PodRefused exceeded quota");
    }
}
