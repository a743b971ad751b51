package dev.cogwheel.modalities;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cogwheel.api.Durations;
import dev.cogwheel.api.ModalityModule;
import dev.cogwheel.api.ModalityModuleSpec;
import dev.cogwheel.api.Names;
import dev.cogwheel.api.ResourceRef;
import dev.cogwheel.reconcile.Children;
import dev.cogwheel.reconcile.Clusters;
import dev.cogwheel.reconcile.OwnImage;
import dev.cogwheel.text.Text;
import io.fabric8.kubernetes.api.model.IntOrString;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.SecretBuilder;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.ServiceBuilder;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.DeploymentBuilder;
import io.fabric8.kubernetes.api.model.apps.DeploymentStrategy;
import io.fabric8.kubernetes.api.model.apps.RollingUpdateDeployment;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Set;

/** The objects that a module owns, as they should be. */
record Manifests(ModalityModule module, OwnImage ownImage, Token token) {
    /** Marks the objects and selects the pods. */
    static final String LABEL = Names.GROUP + "/module";

    static final int PORT = 8080;
    private static final Duration TO_PULL = Duration.ofMinutes(10);
    private static final int KEPT_REVISIONS = 2;

    static String endpoint(ResourceRef module) {
        return "http://" + module.name() + "." + module.namespace() + ".svc:" + PORT;
    }

    Secret secret() {
        return new SecretBuilder()
                .withMetadata(metadata(ModalityModule.tokenSecret(name()).name()))
                .addToData(Token.KEY, encoded(token.value()))
                .addToData("url", encoded(endpoint(module.ref())))
                .build();
    }

    Service service() {
        return new ServiceBuilder()
                .withMetadata(metadata(name()))
                .withNewSpec()
                .withSelector(Map.of(LABEL, name()))
                .addNewPort()
                .withName("http")
                .withPort(PORT)
                .withNewTargetPort(PORT)
                .endPort()
                .endSpec()
                .build();
    }

    /** @param foreign annotations that others put on the pod template, as {@code kubectl rollout restart} does */
    Deployment deployment(Map<String, String> foreign) {
        ModalityModuleSpec spec = module.getSpec();
        PodSpec pod = new ModulePod(module, ownImage).spec();
        return new DeploymentBuilder()
                .withMetadata(metadata(name()))
                .withNewSpec()
                .withReplicas(spec.replicas())
                .withProgressDeadlineSeconds(Math.toIntExact(Durations.parse(spec.startupTimeout())
                        .orElseThrow()
                        .plus(TO_PULL)
                        .toSeconds()))
                .withRevisionHistoryLimit(KEPT_REVISIONS)
                .withStrategy(
                        switch (spec.strategy()) {
                            case ROLLING_UPDATE ->
                                new DeploymentStrategy(
                                        new RollingUpdateDeployment(new IntOrString("25%"), new IntOrString(0)),
                                        "RollingUpdate");
                            case RECREATE -> new DeploymentStrategy(null, "Recreate");
                        })
                .withNewSelector()
                .withMatchLabels(Map.of(LABEL, name()))
                .endSelector()
                .withNewTemplate()
                .withNewMetadata()
                .withLabels(Map.of(LABEL, name()))
                .withAnnotations(foreign)
                .addToAnnotations(ModulePod.MANIFEST, ModulePod.manifest(module))
                .addToAnnotations(
                        ModulePod.TEMPLATE,
                        Text.sha256(Clusters.serialization().asJson(pod)).substring(0, 12))
                .addToAnnotations(ModulePod.TOKEN, token.fingerprint())
                .endMetadata()
                .withSpec(pod)
                .endTemplate()
                .endSpec()
                .build();
    }

    private ObjectMeta metadata(String objectName) {
        return Children.metadata(module, "", Set.of())
                .withName(objectName)
                .addToLabels(LABEL, name())
                .build();
    }

    private String name() {
        return module.ref().name();
    }

    private static String encoded(String text) {
        return Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
    }
}
