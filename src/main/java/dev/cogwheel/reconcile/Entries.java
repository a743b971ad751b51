package dev.cogwheel.reconcile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.cogwheel.api.ConfigMapKeyRef;
import dev.cogwheel.text.Text;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Secret;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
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

    /** One of the entries that were found for a ConfigMap. Without it the resource stalls. */
    public static byte[] entry(String field, ConfigMapKeyRef ref, Optional<Map<String, byte[]>> found) {
        Map<String, byte[]> entries = found.orElseThrow(() -> missing(field, ref, "does not exist; create it"));
        byte[] content = entries.get(ref.key());
        if (content == null) {
            throw missing(
                    field,
                    ref,
                    "has no key " + ref.key() + "; its keys are "
                            + Text.cut(entries.keySet().toString(), 200));
        }
        return content;
    }

    private static Failure missing(String field, ConfigMapKeyRef ref, String problem) {
        return new Failure.Terminal("SourceNotFound", field + ": the ConfigMap " + ref.name() + " " + problem)
                .checkedEachInterval();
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
