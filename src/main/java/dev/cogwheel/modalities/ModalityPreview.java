package dev.cogwheel.modalities;

import dev.cogwheel.api.ModalityModule;
import dev.cogwheel.api.ModalityModuleStatus;
import dev.cogwheel.api.SecretRef;
import dev.cogwheel.reconcile.Kind;
import dev.cogwheel.reconcile.Occasion;
import dev.cogwheel.reconcile.OwnImage;
import dev.cogwheel.reconcile.Pass;
import dev.cogwheel.reconcile.Surroundings;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Plans a module outside the operator: against a cluster that the user named, or else against an empty one. */
public record ModalityPreview(Supplier<Optional<KubernetesClient>> cluster)
        implements Kind<ModalityModule, ModalityModuleStatus> {
    private static final OwnImage UNKNOWN = new OwnImage("cogwheel", List.of());

    @Override
    public Class<ModalityModule> type() {
        return ModalityModule.class;
    }

    @Override
    public boolean actsOnSuspension() {
        return true;
    }

    @Override
    public Pass<ModalityModuleStatus, ?> observe(ModalityModule module, Occasion occasion, Surroundings surroundings) {
        Checks.check(module);
        Observed observed = cluster.get()
                .flatMap(client -> Optional.ofNullable(client.resource(module).get())
                        .map(live -> {
                            module.getMetadata().setUid(live.getMetadata().getUid());
                            return new Observer(client, new Supervisors())
                                    .observe(
                                            module,
                                            found -> found.map(deployment -> ownImage(deployment, live))
                                                    .orElse(UNKNOWN),
                                            List::of,
                                            surroundings);
                        }))
                .orElseGet(() -> fromNothing(module));
        if (observed.refusal() != null) {
            throw observed.refusal();
        }
        return new ModulePass(
                observed,
                _ -> {
                    throw new IllegalStateException("a preview applies nothing");
                },
                _ -> {});
    }

    /** Only the operator knows its flags, so they are read back from what it made. */
    private static OwnImage ownImage(Deployment deployment, ModalityModule live) {
        PodSpec pod = deployment.getSpec().getTemplate().getSpec();
        return new OwnImage(
                pod.getInitContainers().stream()
                        .findFirst()
                        .map(container -> container.getImage())
                        .orElse(UNKNOWN.name()),
                pod.getImagePullSecrets().stream()
                        .map(secret -> new SecretRef(secret.getName()))
                        .filter(secret -> !live.getSpec().imagePullSecrets().contains(secret))
                        .toList());
    }

    private static Observed fromNothing(ModalityModule module) {
        Manifests wanted = new Manifests(module, UNKNOWN, Token.random());
        List<Step> steps =
                module.getSpec().workers().isEmpty() || module.getSpec().suspend()
                        ? List.of()
                        : Stream.of(wanted.secret(), wanted.service(), wanted.deployment(Map.of()))
                                .<Step>map(Step.Create::new)
                                .toList();
        return Observed.withoutPods(module, steps, null);
    }
}
