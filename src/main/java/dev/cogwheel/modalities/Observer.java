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
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

    private final Cache<String, Boolean> reviving =
            Caffeine.newBuilder().expireAfterWrite(Duration.ofMinutes(1)).build();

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
        ResourceRef ref = module.ref();
        Optional<Deployment> deployment = get(Deployment.class, ref, ref.name());
        if (module.getSpec().suspend()) {
            // The rest of the spec is not read, so that a mistake in it cannot keep the pods running.
            Optional<Deployment> own = deployment.filter(live -> belongs(live, module));
            return Observed.withoutPods(
                    module,
                    own
                            .flatMap(live -> repair(
                                    own,
                                    live.edit()
                                            .editSpec()
                                            .withReplicas(0)
                                            .endSpec()
                                            .build()))
                            .stream()
                            .toList(),
                    own.orElse(null));
        }
        Checks.check(module);
        Optional<Service> service = get(Service.class, ref, ref.name());
        if (module.getSpec().workers().isEmpty()) {
            List<Step> leftovers = Stream.<HasMetadata>concat(deployment.stream(), service.stream())
                    .filter(object -> belongs(object, module))
                    .<Step>map(Step.Delete::new)
                    .toList();
            return Observed.withoutPods(module, leftovers, null);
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
        List<Step> repairs = new ArrayList<>();
        repair(secret, wanted.secret()).ifPresent(repairs::add);
        repair(service, wanted.service()).ifPresent(repairs::add);
        Failure refusal = null;
        try {
            repair(
                            deployment,
                            wanted.deployment(deployment
                                    .map(live -> live.getSpec()
                                            .getTemplate()
                                            .getMetadata()
                                            .getAnnotations())
                                    .orElse(Map.of())))
                    .ifPresent(repairs::add);
        } catch (Failure.Terminal e) {
            refusal = e;
        }
        List<Replica> replicas = owed(module, supervisors.ask(ref, pods.get()));
        boolean pending = replicas.stream()
                .anyMatch(replica -> "Pending".equals(replica.pod().getStatus().getPhase()));
        return new Observed(
                module,
                repairs,
                deployment.orElse(null),
                replicas,
                pending ? missingVolume(module, surroundings).orElse(null) : null,
                refusal);
    }

    /** A crashed worker gets another chance when somebody asks for a pass or changes the spec, even if its pod answers late. */
    private List<Replica> owed(ModalityModule module, List<Replica> replicas) {
        boolean asked = !module.observed()
                || !Objects.equals(module.reconcileRequest(), module.status().lastHandledReconcileAt);
        return replicas.stream()
                .map(replica -> {
                    String uid = replica.pod().getMetadata().getUid();
                    if (!replica.workers().isEmpty() && replica.crashed().isEmpty()) {
                        reviving.invalidate(uid);
                    } else if (asked
                            && "Running".equals(replica.pod().getStatus().getPhase())) {
                        reviving.put(uid, true);
                    }
                    return new Replica(replica.pod(), replica.workers(), reviving.getIfPresent(uid) != null);
                })
                .toList();
    }

    void revived(Replica replica) {
        reviving.invalidate(replica.pod().getMetadata().getUid());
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
