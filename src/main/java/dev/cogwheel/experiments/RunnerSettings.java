package dev.cogwheel.experiments;

import dev.cogwheel.reconcile.OwnImage;
import java.util.List;
import java.util.Map;

/**
 * What runner pods need of the operator.
 *
 * @param selfUrl where pods reach the operator
 * @param proxies the operator's proxy variables
 */
@io.quarkus.runtime.annotations.RegisterForReflection
public record RunnerSettings(OwnImage image, String selfUrl, List<String> allowedHosts, Map<String, String> proxies) {
    @Override
    public String toString() {
        return image.name();
    }
}
