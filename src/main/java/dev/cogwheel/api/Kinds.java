package dev.cogwheel.api;

import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.CustomResource;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The four kinds. */
public final class Kinds {
    public static final List<Class<? extends CogwheelResource<?, ?>>> ALL =
            List.of(IssueSet.class, PathReconciler.class, Experiment.class, ModalityModule.class);

    private Kinds() {}

    /** What kubectl takes for a kind, beside its name. */
    public static List<String> aliases(Class<? extends CogwheelResource<?, ?>> type) {
        return Stream.concat(Stream.of(HasMetadata.getPlural(type)), Stream.of(CustomResource.getShortNames(type)))
                .toList();
    }

    /** The resources of all kinds in a namespace, or in all for null. */
    public static List<CogwheelResource<?, ?>> list(KubernetesClient client, @Nullable String namespace) {
        List<CogwheelResource<?, ?>> resources = new ArrayList<>();
        ALL.forEach(type -> resources.addAll((namespace == null
                        ? client.resources(type).inAnyNamespace().list()
                        : client.resources(type).inNamespace(namespace).list())
                .getItems()));
        return resources;
    }

    public static Optional<Class<? extends CogwheelResource<?, ?>>> named(String kind) {
        return ALL.stream()
                .filter(type -> HasMetadata.getKind(type).equals(kind))
                .findFirst();
    }
}
