package dev.cogwheel.reconcile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Secret;
import java.util.Base64;
import java.util.Map;
import java.util.TreeMap;

/** The entries of Secrets and ConfigMaps as bytes, however they were given. */
public final class Entries {
    private Entries() {}

    public static Map<String, byte[]> of(Secret secret) {
        return joined(secret.getData(), secret.getStringData());
    }

    public static Map<String, byte[]> of(ConfigMap configMap) {
        return joined(configMap.getBinaryData(), configMap.getData());
    }

    private static Map<String, byte[]> joined(Map<String, String> encoded, Map<String, String> plain) {
        Map<String, byte[]> entries = new TreeMap<>();
        encoded.forEach(
                (key, value) -> entries.put(key, Base64.getMimeDecoder().decode(requireNonNullElse(value, ""))));
        plain.forEach(
                (key, value) -> entries.put(key, requireNonNullElse(value, "").getBytes(UTF_8)));
        return entries;
    }
}
