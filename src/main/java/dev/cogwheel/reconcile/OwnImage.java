package dev.cogwheel.reconcile;

import dev.cogwheel.api.SecretRef;
import java.util.List;
import java.util.stream.Stream;

/**
 * Cogwheel's own image, for the pods that it starts.
 *
 * @param pullSecrets names that are looked up in each pod's namespace
 */
@io.quarkus.runtime.annotations.RegisterForReflection
public record OwnImage(String name, List<SecretRef> pullSecrets) {
    /** The secrets that a pod needs for this image and its own. */
    public List<SecretRef> pullSecretsWith(List<SecretRef> others) {
        return Stream.concat(others.stream(), pullSecrets.stream()).distinct().toList();
    }
}
