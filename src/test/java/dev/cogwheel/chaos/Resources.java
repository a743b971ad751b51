package dev.cogwheel.chaos;

import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.Condition;
import dev.cogwheel.api.Experiment;
import dev.cogwheel.api.IssueSet;
import dev.cogwheel.api.ModalityModule;
import dev.cogwheel.api.PathReconciler;
import dev.cogwheel.testing.Scene;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Service;
import java.util.ArrayList;
import java.util.List;

/** Deletes the module's Service now and then, and in the end looks at every resource. */
record Resources(Scene scene) implements Actor {
    @Override
    public void act() {
        scene.client
                .services()
                .inNamespace(scene.namespace)
                .withName(World.MODULE)
                .delete();
    }

    @Override
    public int pace() {
        return 3000;
    }

    @Override
    public List<Check> checks() {
        List<CogwheelResource<?, ?>> resources = new ArrayList<>();
        resources.addAll(all(IssueSet.class));
        resources.addAll(all(PathReconciler.class));
        resources.addAll(all(Experiment.class));
        resources.addAll(all(ModalityModule.class));
        List<String> violations = new ArrayList<>();
        for (CogwheelResource<?, ?> resource : resources) {
            if (!resource.ready()) {
                violations.add(resource.ref() + " is not Ready: "
                        + resource.status()
                                .condition(Condition.READY)
                                .map(ready -> ready.reason() + ", " + ready.message())
                                .orElse("it has no status"));
            }
        }
        if (scene.get(Service.class, World.MODULE) == null) {
            violations.add("the module has no Service");
        }
        return List.of(Check.inTheEnd("every resource is Ready", resources.size(), "resources", violations));
    }

    private <R extends HasMetadata> List<R> all(Class<R> type) {
        return scene.client.resources(type).inNamespace(scene.namespace).list().getItems();
    }
}
