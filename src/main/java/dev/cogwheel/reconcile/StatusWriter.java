package dev.cogwheel.reconcile;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.CommonStatus;
import dev.cogwheel.api.PlanSummary;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import io.javaoperatorsdk.operator.api.reconciler.Context;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The one place that writes status, for one pass. An unchanged status is not written. */
final class StatusWriter<R extends CogwheelResource<?, S>, S extends CommonStatus> {
    private final R resource;
    private final Context<R> context;
    private final KubernetesSerialization json;
    private final S status;
    private R stored;

    StatusWriter(R resource, Context<R> context) {
        this.resource = resource;
        this.context = context;
        this.json = context.getClient().getKubernetesSerialization();
        this.status = json.clone(resource.status());
        this.stored = resource;
    }

    /** The status in the making. */
    S status() {
        return status;
    }

    /** The resource as the last write returned it, which may have a newer spec. */
    R stored() {
        return stored;
    }

    /** Writes in the middle of a pass. Another attempt is no recovery, so a failure of this spec goes on showing. */
    void checkpoint(Standing standing, @Nullable PlanSummary plan) {
        if (!(resource.observed() && status.troubled())) {
            standing.describe(status, plan, resource.getMetadata().getGeneration(), Instant.now());
        }
        write();
    }

    private void write() {
        JsonNode wanted = json.convertValue(status, JsonNode.class);
        if (wanted.equals(json.convertValue(stored.status(), JsonNode.class))) {
            return;
        }
        // The status is replaced whole, whoever wrote it last, but never that of a namesake created meanwhile.
        String patch = json.asJson(List.of(
                Map.of(
                        "op",
                        "test",
                        "path",
                        "/metadata/uid",
                        "value",
                        resource.getMetadata().getUid()),
                Map.of("op", "add", "path", "/status", "value", wanted)));
        stored = context.resourceOperations()
                .resourcePatch(
                        resource,
                        target -> context.getClient()
                                .resource(target)
                                .subresource("status")
                                .patch(PatchContext.of(PatchType.JSON), patch),
                        context.eventSourceRetriever().getControllerEventSource());
    }

    /** Writes at the end of a pass, which is when a request for one has been handled. */
    void finish(Standing standing, @Nullable PlanSummary plan) {
        status.lastHandledReconcileAt = resource.reconcileRequest();
        standing.describe(status, plan, resource.getMetadata().getGeneration(), Instant.now());
        write();
    }
}
