package dev.cogwheel.chaos;

import chainguard.workqueue.ProcessRequest;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.cogwheel.testing.GrpcReconciler;
import dev.cogwheel.testing.Scene;
import io.grpc.Context;
import io.grpc.Status;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** What one gRPC reconciler has completed. It takes its time and fails now and then, so that faults catch keys in every state. */
final class Handled {
    final String name;

    /** By key, when its latest successful call began, on the clock of {@link System#nanoTime}. */
    private final Map<String, Long> began = new ConcurrentHashMap<>();

    private final Set<String> failedOnce = ConcurrentHashMap.newKeySet();

    Handled(String name, GrpcReconciler reconciler, Dice dice) {
        this.name = name;
        reconciler.behave((request, reply) -> {
            long now = System.nanoTime();
            String key = key(request);
            Model.think(Duration.ofMillis(dice.between(0, 300)));
            if (dice.oneIn(10) && failedOnce.add(key)) {
                reply.onError(Status.INTERNAL.asRuntimeException());
            } else if (!Context.current().isCancelled()) {
                began.merge(key, now, Math::max);
                reply.onNext(new byte[0]);
                reply.onCompleted();
            }
        });
    }

    private static String key(byte[] request) {
        try {
            return ProcessRequest.parseFrom(request).getKey();
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalArgumentException(e);
        }
    }

    /** Work that was already under way does not answer a request. */
    boolean since(String key, long nanos) {
        return began.containsKey(key) && began.get(key) - nanos > 0;
    }

    static String keyOf(Scene scene, String path) {
        return "https://github.com/" + scene.repositoryName + "/blob/main/" + path;
    }
}
