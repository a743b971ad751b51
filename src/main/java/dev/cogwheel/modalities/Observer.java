package dev.cogwheel.modalities;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.cogwheel.api.ModalityModule;
import dev.cogwheel.api.PodParts;
import dev.cogwheel.api.ResourceRef;
import dev.cogwheel.diff.Change;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.OwnImage;
import dev.cogwheel.reconcile.Surroundings;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reads a module's objects, and asks the API server what a patch would change in each. */
final class Observer {
    private static final int REMEMBERED = 10_000;

    private final KubernetesClient client;
    private final Supervisors supervisors;

    /** Pairs that a dry run found alike, so that a settled module sends the server no patch. */
    private final Cache<String, Boolean> settled =
            Caffeine.newBuilder().maximumSize(REMEMBERED).build();

    Observer(KubernetesClient client, Supervisors supervisors) {
        this.client = client;
        this.supervisors = supervisors;
    }

    /** @param ownImage the image to copy Cogwheel from, given the Deployment as it is */
    Observed observe(
            ModalityModule module,
            Function<Optional<Deployment>, OwnImage> ownImage,
            Supplier<List<Pod>> pods,
            Surroundings surroundings) {
        Checks.check(module);
        ResourceRef ref = module.ref();
        Optional<Deployment> deployment = get(Deployment.class, ref, ref.name());
        Optional<Service> service = get(Service.class, ref, ref.name());
        if (module.getSpec().workers().isEmpty()) {
            List<Step> leftovers = Stream.<HasMetadata>concat(deployment.stream(), service.stream())
                    .filter(object -> belongs(object, module))
                    .<Step>map(Step.Delete::new)
                    .toList();
            return new Observed(module, leftovers, null, List.of(), null);
        }
        Optional<Secret> secret =
                get(Secret.class, ref, ModalityModule.tokenSecret(ref.name()).name());
        Stream.<Optional<? extends HasMetadata>>of(secret, service, deployment)
                .flatMap(Optional::stream)
                .filter(object -> !belongs(object, module))
                .findFirst()
                .ifPresent(other -> {
                    throw new Failure.Terminal(
                                    "NameTaken",
                                    Step.nameOf(other)
                                            + " exists and is not this module's; delete it, or give the module another name")
                            .checkedEachInterval();
                });
        Token token = secret.flatMap(Token::in).orElseGet(Token::random);
        supervisors.remember(ref, token);
        Manifests wanted = new Manifests(module, ownImage.apply(deployment), token);
        List<Step> repairs = Stream.of(
                        repair(secret, wanted.secret()),
                        repair(service, wanted.service()),
                        repair(
                                deployment,
                                wanted.deployment(deployment
                                        .map(live -> live.getSpec()
                                                .getTemplate()
                                                .getMetadata()
                                                .getAnnotations())
                                        .orElse(Map.of()))))
                .flatMap(Optional::stream)
                .toList();
        List<Replica> replicas = supervisors.ask(ref, pods.get());
        boolean pending = replicas.stream()
                .anyMatch(replica -> "Pending".equals(replica.pod().getStatus().getPhase()));
        return new Observed(
                module,
                repairs,
                deployment.orElse(null),
                replicas,
                pending ? missingVolume(module, surroundings).orElse(null) : null);
    }

    private <T extends HasMetadata> Optional<T> get(Class<T> type, ResourceRef module, String name) {
        return Optional.ofNullable(client.resources(type)
                .inNamespace(module.namespace())
                .withName(name)
                .get());
    }

    /** Either mark is enough, so that the other is repaired, and objects from a backup are taken back. */
    private static boolean belongs(HasMetadata object, ModalityModule module) {
        return module.ref().name().equals(object.getMetadata().getLabels().get(Manifests.LABEL))
                || object.getMetadata().getOwnerReferences().stream()
                        .anyMatch(owner ->
                                owner.getUid().equals(module.getMetadata().getUid()));
    }

    private Optional<Step> repair(Optional<? extends HasMetadata> live, HasMetadata wanted) {
        if (live.isEmpty()) {
            return Optional.of(new Step.Create(wanted));
        }
        Child child = new Child(live.get(), wanted);
        if (settled.getIfPresent(child.digest()) != null) {
            return Optional.empty();
        }
        // The server's defaults and admission decide what a spec becomes, so only the server can compare.
        List<Change> changes = child.changesTo(Writes.patch(client, child, true));
        if (changes.isEmpty()) {
            settled.put(child.digest(), true);
            return Optional.empty();
        }
        return Optional.of(new Step.Update(child, changes));
    }

    private static Optional<Failure> missingVolume(ModalityModule module, Surroundings surroundings) {
        String namespace = module.ref().namespace();
        for (PodParts.Volume volume : module.getSpec().volumes()) {
            if (volume.configMap() != null
                    && surroundings
                            .configMap(namespace, volume.configMap().name())
                            .isEmpty()) {
                return Optional.of(
                        missing(volume, "ConfigMap", volume.configMap().name()));
            }
            if (volume.secret() != null
                    && surroundings
                            .secret(namespace, volume.secret().secretName(), Instant.now())
                            .isEmpty()) {
                return Optional.of(missing(volume, "Secret", volume.secret().secretName()));
            }
        }
        return Optional.empty();
    }

    private static Failure missing(PodParts.Volume volume, String kind, String name) {
        return new Failure.Transient(
                kind + "NotFound",
                "the volume " + volume.name() + " names the " + kind + " " + name
                        + ", which does not exist; create it");
    }
}
