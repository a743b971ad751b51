package dev.cogwheel.testing;

import static org.assertj.core.api.Assertions.assertThat;

import chainguard.workqueue.WorkqueueServiceGrpc;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.stub.MetadataUtils;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** A ServiceAccount of a scene that calls the workqueue server. */
public record Producer(Scene scene, String name, String token) {
    public static Producer create(Scene scene, String name) {
        scene.kubectl("", "create", "serviceaccount", name).succeeded();
        return new Producer(
                scene,
                name,
                scene.kubectl("", "create", "token", name).succeeded().strip());
    }

    /** Grants verbs on the queues of some reconcilers, and waits until RBAC knows. Both are lists with commas. */
    public Producer allowed(String verbs, String reconcilers) {
        scene.kubectl("""
                apiVersion: rbac.authorization.k8s.io/v1
                kind: Role
                metadata: {name: %s}
                rules: [{apiGroups: [cogwheel.dev], resources: [pathreconcilers/queue], verbs: [%s], resourceNames: [%s]}]
                """.formatted(name, verbs, reconcilers), "apply", "-f", "-")
                .succeeded();
        String account = scene.namespace + ":" + name;
        scene.kubectl("", "create", "rolebinding", name, "--role", name, "--serviceaccount", account)
                .succeeded();
        Waiting.eventually(() -> assertThat(
                        scene.kubectl("", "auth", "can-i", "--list", "--as", "system:serviceaccount:" + account)
                                .succeeded())
                .contains("pathreconcilers"));
        return this;
    }

    /** Its token, and these names and values. */
    public Metadata headers(String... more) {
        Metadata headers = new Metadata();
        headers.put(Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER), "Bearer " + token);
        for (int i = 0; i < more.length; i += 2) {
            headers.put(Metadata.Key.of(more[i], Metadata.ASCII_STRING_MARSHALLER), more[i + 1]);
        }
        return headers;
    }

    public <A> A call(
            Operator operator, Function<WorkqueueServiceGrpc.WorkqueueServiceBlockingStub, A> call, String... more) {
        ManagedChannel channel = Local.network().channel(operator.url());
        try {
            return call.apply(WorkqueueServiceGrpc.newBlockingStub(channel)
                    .withDeadlineAfter(2, TimeUnit.MINUTES)
                    .withInterceptors(MetadataUtils.newAttachHeadersInterceptor(headers(more))));
        } finally {
            channel.shutdownNow();
        }
    }
}
