package dev.cogwheel.modalities;

import dev.cogwheel.api.ModalityModule;
import dev.cogwheel.api.ResourceRef;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.informers.ResourceEventHandler;
import io.fabric8.kubernetes.client.informers.SharedIndexInformer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Watches the Deployments, Services and pods of the modules in a namespace, from the first module with workers on, so
 * that an operator with none holds no watch. Secrets are not watched: that right would show all of them.
 */
final class ChildWatches implements AutoCloseable {
    private static final String BY_MODULE = "module";

    private final KubernetesClient client;
    private final Consumer<ResourceRef> changed;
    private final List<SharedIndexInformer<?>> informers = new ArrayList<>();
    private final SharedIndexInformer<Pod> pods;

    ChildWatches(KubernetesClient client, String namespace, Consumer<ResourceRef> changed) {
        this.client = client;
        this.changed = changed;
        try {
            this.pods = watch(Pod.class, namespace);
            watch(Deployment.class, namespace);
            watch(Service.class, namespace);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    List<Pod> pods(String module) {
        return pods.getIndexer().byIndex(BY_MODULE, module);
    }

    boolean watching() {
        return informers.stream().allMatch(SharedIndexInformer::isRunning);
    }

    private <T extends HasMetadata> SharedIndexInformer<T> watch(Class<T> type, String namespace) {
        SharedIndexInformer<T> informer = client.resources(type)
                .inNamespace(namespace)
                .withLabel(Manifests.LABEL)
                .runnableInformer(0);
        informers.add(informer);
        return informer.addIndexers(
                        Map.of(BY_MODULE, object -> List.of(module(object).name())))
                .addEventHandler(new ResourceEventHandler<T>() {
                    @Override
                    public void onAdd(T object) {
                        changed.accept(module(object));
                    }

                    @Override
                    public void onUpdate(T before, T object) {
                        changed.accept(module(before));
                    }

                    @Override
                    public void onDelete(T object, boolean unsure) {
                        changed.accept(module(object));
                    }
                })
                .run();
    }

    private static ResourceRef module(HasMetadata object) {
        return new ResourceRef(
                HasMetadata.getKind(ModalityModule.class),
                object.getMetadata().getNamespace(),
                object.getMetadata().getLabels().getOrDefault(Manifests.LABEL, ""));
    }

    @Override
    public void close() {
        informers.forEach(SharedIndexInformer::close);
    }
}
