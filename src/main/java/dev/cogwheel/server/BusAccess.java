package dev.cogwheel.server;

import dev.cogwheel.modalities.bus.BusRefusal;
import io.fabric8.kubernetes.api.model.authentication.UserInfo;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One caller's claim on one namespace's bus. Not a record, whose text would show the token. */
final class BusAccess {
    static final String READ = "get";
    static final String SEND = "create";

    private final Callers callers;
    private final @Nullable String authorization;
    private final String namespace;

    BusAccess(Callers callers, @Nullable String authorization, String namespace) {
        this.callers = callers;
        this.authorization = authorization;
        this.namespace = namespace;
    }

    String namespace() {
        return namespace;
    }

    /** Blocks. Throws {@link BusRefusal} for a no, and {@link KubernetesClientException} for no answer. */
    void require(List<String> verbs) {
        UserInfo caller = callers.identify(authorization)
                .orElseThrow(() -> new BusRefusal(401, "send a valid Kubernetes token as Authorization: Bearer TOKEN"));
        for (String verb : verbs) {
            if (!callers.may(caller, new Callers.Right(verb, "modalitymodules", "bus", namespace, ""))) {
                throw new BusRefusal(403, "this needs the right to " + verb + " modalitymodules/bus in " + namespace);
            }
        }
    }
}
