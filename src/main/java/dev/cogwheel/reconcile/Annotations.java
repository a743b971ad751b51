package dev.cogwheel.reconcile;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.jspecify.annotations.Nullable;

public final class Annotations {
    private Annotations() {}

    /** A JSON merge patch that sets one annotation, or with no value removes it. */
    public static String patch(String name, @Nullable String value) {
        ObjectNode patch = JsonNodeFactory.instance.objectNode();
        patch.withObject("/metadata/annotations").put(name, value);
        return patch.toString();
    }
}
