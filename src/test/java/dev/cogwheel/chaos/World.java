package dev.cogwheel.chaos;

import dev.cogwheel.api.PathReconciler;
import dev.cogwheel.testing.ControlPlane;
import dev.cogwheel.testing.GrpcReconciler;
import dev.cogwheel.testing.LoopbackModule;
import dev.cogwheel.testing.Scene;
import dev.cogwheel.testing.Stage;
import dev.cogwheel.testing.github.FakeGitHub;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A control plane of its own, the operator, a module's supervisor, and the stand-ins. */
final class World implements AutoCloseable {
    static final String WEBHOOK_SECRET = "secret-of-the-webhook";
    static final String MODULE = "voice";

    final Scene scene = new Scene();
    final Model model = new Model();
    final Operators operators = new Operators(scene);

    private final ControlPlane cluster = new ControlPlane("chaos");
    private final FakeGitHub github = new FakeGitHub();
    private final LoopbackModule module;
    private final List<GrpcReconciler> reconcilers = new ArrayList<>();

    World() throws IOException {
        github.secondaryLimits(0, 0);
        scene.enter(new Stage(cluster, github, null));
        // Hours of activity are pressed into minutes, and the quota would pause them all.
        scene.account.quota(1_000_000, Instant.now().plus(Duration.ofDays(1)));
        scene.secret(
                "github",
                Map.of("token", scene.token, "url", github.url().toString(), "webhookSecret", WEBHOOK_SECRET));
        scene.repository.git().push("README.md", "Chaos\n");
        operators.start();
        module = LoopbackModule.start(scene, MODULE, "interval: 2s");
    }

    Path logs() {
        return cluster.kubeconfig().getParent();
    }

    /** Applies a PathReconciler that hands its keys to a gRPC reconciler, and waits until it is Ready. */
    Handled handOver(String name, String spec, Dice dice) throws IOException {
        GrpcReconciler reconciler = new GrpcReconciler(0);
        reconcilers.add(reconciler);
        Handled handled = new Handled(name, reconciler, dice);
        scene.apply(scene.manifest(
                "PathReconciler",
                name,
                "github: %s\nhandler: {grpc: {address: '%s'}}".formatted(scene.github(), reconciler.address()),
                spec));
        scene.await(PathReconciler.class, name, "Synced");
        return handled;
    }

    @Override
    public void close() {
        operators.kill();
        module.close();
        reconcilers.forEach(GrpcReconciler::close);
        model.close();
        github.close();
        cluster.close();
    }
}
