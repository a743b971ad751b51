package dev.cogwheel.reconcile;

import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.batch.v1.JobBuilder;
import io.fabric8.kubernetes.api.model.batch.v1.JobSpecBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.util.List;

/** What all Jobs that Cogwheel starts have in common. */
public final class Jobs {
    /** Cogwheel deletes a Job when it has read it. This is for one that nobody comes back for. */
    private static final int ABANDONED_SECONDS = 3600;

    private Jobs() {}

    /** Its pods carry its labels. */
    public static Job job(ObjectMeta metadata, PodSpec pod, JobSpecBuilder settings) {
        return new JobBuilder()
                .withMetadata(metadata)
                .withSpec(settings.withTtlSecondsAfterFinished(ABANDONED_SECONDS)
                        .withNewTemplate()
                        .withNewMetadata()
                        .withLabels(metadata.getLabels())
                        .endMetadata()
                        .withSpec(pod)
                        .endTemplate()
                        .build())
                .build();
    }

    /** By its uid, so that those of an earlier Job of the same name are left out. */
    public static List<Pod> pods(KubernetesClient client, Job job) {
        return client.pods()
                .inNamespace(job.getMetadata().getNamespace())
                .withLabel(
                        "batch.kubernetes.io/controller-uid", job.getMetadata().getUid())
                .list()
                .getItems();
    }
}
