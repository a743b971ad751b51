package dev.cogwheel.experiments;

import java.util.List;
import java.util.Map;

/**
 * What runner pods need of the operator.
 *
 * @param image Cogwheel's own, or empty where nobody has said
 * @param selfUrl where pods reach the operator
 * @param proxies the operator's proxy variables
 */
@io.quarkus.runtime.annotations.RegisterForReflection
public record RunnerSettings(String image, String selfUrl, List<String> allowedHosts, Map<String, String> proxies) {
    @Override
    public String toString() {
        return image;
    }
}
