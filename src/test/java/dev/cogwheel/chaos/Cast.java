package dev.cogwheel.chaos;

import io.fabric8.kubernetes.client.KubernetesClientException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Keeps each actor acting, on a thread of its own, until it is closed. */
final class Cast implements AutoCloseable {
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Future<Void>> parts = new ArrayList<>();
    private volatile boolean over;

    Cast(List<Actor> actors, Dice dice) {
        for (Actor actor : actors) {
            Dice own = dice.split();
            parts.add(threads.submit(() -> play(actor, own)));
        }
    }

    private Void play(Actor actor, Dice dice) throws Exception {
        while (!over) {
            try {
                actor.act();
            } catch (KubernetesClientException _) {
                // The API server is away, and a later change carries this one.
            }
            dice.pause(0, 2 * actor.pace());
        }
        actor.finish();
        return null;
    }

    @Override
    public void close() throws ExecutionException {
        over = true;
        threads.close();
        for (Future<Void> part : parts) {
            if (part.state() == Future.State.FAILED) {
                throw new ExecutionException(part.exceptionNow());
            }
        }
    }
}
