package dev.cogwheel.modalities;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.diff.Change;
import dev.cogwheel.diff.Differ;
import dev.cogwheel.diff.ListRule;
import dev.cogwheel.reconcile.Clusters;
import dev.cogwheel.text.Text;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.OwnerReference;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** An object that a module owns, as it is and as it should be. */
record Child(HasMetadata live, HasMetadata wanted) {
    private static final KubernetesSerialization JSON = Clusters.serialization();
    private static final Differ DIFFER = new Differ(_ -> new ListRule.ByIndex(), _ -> true);

    /** Replaces the whole spec, which also removes what others added to it. Their labels and annotations stay. */
    String patch() {
        ArrayNode patch = JsonNodeFactory.instance.arrayNode();
        patch.addObject()
                .put("op", "test")
                .put("path", "/metadata/uid")
                .put("value", live.getMetadata().getUid());
        ObjectNode target = managed(wanted);
        Map<String, String> labels = new TreeMap<>(live.getMetadata().getLabels());
        labels.putAll(wanted.getMetadata().getLabels());
        List<OwnerReference> owners = new ArrayList<>(wanted.getMetadata().getOwnerReferences());
        live.getMetadata().getOwnerReferences().stream()
                .filter(owner -> !Boolean.TRUE.equals(owner.getController())
                        && wanted.getMetadata().getOwnerReferences().stream()
                                .noneMatch(own -> own.getUid().equals(owner.getUid())))
                .forEach(owners::add);
        new TreeMap<>(Map.of(
                        "/" + content(),
                        target.path(content()),
                        "/metadata/labels",
                        labels,
                        "/metadata/ownerReferences",
                        owners))
                .forEach((path, value) -> patch.addObject()
                        .put("op", "add")
                        .put("path", path)
                        .set("value", JSON.convertValue(value, JsonNode.class)));
        return patch.toString();
    }

    /** Identifies this pair by all that a patch would change. */
    String digest() {
        return Text.sha256(live.getMetadata().getUid() + managed(live) + managed(wanted));
    }

    /** What the patch changes, given the object as the server would store it. A Secret's values are left out. */
    List<Change> changesTo(HasMetadata patched) {
        return DIFFER.diff(managed(live), managed(patched)).stream()
                .map(change -> change.path().getFirst().equals("data")
                        ? new Change(change.type(), change.path(), null, null)
                        : change)
                .toList();
    }

    private ObjectNode managed(HasMetadata object) {
        ObjectNode tree = JSON.convertValue(object, ObjectNode.class).retain(content(), "metadata");
        tree.withObjectProperty("metadata").retain("labels", "ownerReferences");
        return tree;
    }

    private String content() {
        return wanted instanceof Secret ? "data" : "spec";
    }
}
