package dev.cogwheel.modalities;

import dev.cogwheel.reconcile.Failure;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import java.util.List;
import java.util.function.Supplier;

/** Sends a module's objects to the API server, whose refusal of one is a fault in the module's spec. */
final class Writes {
    private static final String MANAGER = "cogwheel";

    private Writes() {}

    static HasMetadata create(KubernetesClient client, HasMetadata object) {
        return judged(() -> client.resource(object).create());
    }

    static HasMetadata patch(KubernetesClient client, Child child, boolean dryRun) {
        PatchContext context = new PatchContext.Builder()
                .withPatchType(PatchType.JSON)
                .withFieldManager(MANAGER)
                .withDryRun(dryRun ? List.of("All") : null)
                .build();
        return judged(() -> client.resource(child.live()).patch(context, child.patch()));
    }

    private static HasMetadata judged(Supplier<HasMetadata> write) {
        try {
            return write.get();
        } catch (KubernetesClientException e) {
            if (e.getStatus() != null && (e.getCode() == 400 || e.getCode() == 422)) {
                throw new Failure.Terminal(
                                "InvalidSpec",
                                "Kubernetes refused what the spec asks for: "
                                        + e.getStatus().getMessage())
                        .checkedEachInterval();
            }
            throw e;
        }
    }
}
