package dev.cogwheel.paths;

import dev.cogwheel.api.Experiment;
import dev.cogwheel.api.Names;
import dev.cogwheel.queue.Outcome;
import dev.cogwheel.reconcile.Annotations;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import java.util.List;

/** Asks an Experiment for a run when a path is pushed. All paths of one commit make one request. */
record ExperimentHandler(KubernetesClient client, String namespace, String name) implements Handler {
    @Override
    public Result handle(Work work) {
        var experiment =
                client.resources(Experiment.class).inNamespace(namespace).withName(name);
        if (experiment.get() == null) {
            return Result.of(new Outcome.Retry(
                    "spec.handler.experiment names " + name + ", which does not exist in this namespace"));
        }
        // A first scan or a resync is no push, and a run costs money.
        if (work.priority() > 0) {
            experiment.patch(
                    PatchContext.of(PatchType.JSON_MERGE), Annotations.patch(Names.RUN_REQUEST, work.commit()));
        }
        return Result.found(List.of());
    }
}
