package dev.cogwheel.api;

import io.fabric8.kubernetes.api.model.HasMetadata;
import java.util.List;
import java.util.Optional;

/** The four kinds. */
public final class Kinds {
    public static final List<Class<? extends CogwheelResource<?, ?>>> ALL =
            List.of(IssueSet.class, PathReconciler.class, Experiment.class, ModalityModule.class);

    private Kinds() {}

    public static Optional<Class<? extends CogwheelResource<?, ?>>> named(String kind) {
        return ALL.stream()
                .filter(type -> HasMetadata.getKind(type).equals(kind))
                .findFirst();
    }
}
