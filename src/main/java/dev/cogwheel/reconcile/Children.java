package dev.cogwheel.reconcile;

import dev.cogwheel.api.Names;
import dev.cogwheel.text.Text;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMetaBuilder;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Names and marks the objects that a resource owns. */
public final class Children {
    private Children() {}

    /** A name that fits a label value, and differs for each purpose and for an owner of another kind. */
    public static String name(HasMetadata owner, String purpose) {
        String ownerName = owner.getMetadata().getName();
        String hash =
                Text.sha256(owner.getKind() + "/" + ownerName + "/" + purpose).substring(0, 12);
        return Text.cut(ownerName, 40, "").replace('.', '-') + "-" + hash;
    }

    /** Of the owner's labels only the named ones are copied: Argo CD would take a child with its label for its own. */
    public static ObjectMetaBuilder metadata(HasMetadata owner, String purpose, Set<String> copiedLabels) {
        Map<String, String> labels = new TreeMap<>(owner.getMetadata().getLabels());
        labels.keySet().retainAll(copiedLabels);
        labels.put(Names.OWNER_LABEL, Text.cut(owner.getMetadata().getName(), 63, "x"));
        return new ObjectMetaBuilder()
                .withName(name(owner, purpose))
                .withNamespace(owner.getMetadata().getNamespace())
                .withLabels(labels)
                .addNewOwnerReference()
                .withApiVersion(owner.getApiVersion())
                .withKind(owner.getKind())
                .withName(owner.getMetadata().getName())
                .withUid(owner.getMetadata().getUid())
                .withController(true)
                .endOwnerReference();
    }
}
