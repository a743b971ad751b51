package dev.cogwheel.paths;

import dev.cogwheel.api.ResourceRef;
import dev.cogwheel.queue.Enqueue;
import dev.cogwheel.queue.KeyState;
import java.util.List;
import java.util.Optional;

/** The queues that this process holds, for the routes that feed them. Keys are spelled as the Go workqueue spells them. */
public interface Queues {
    /** The PathReconcilers here whose repository, branch and patterns cover the key, or may once their queue is open. */
    List<ResourceRef> covering(String key);

    /**
     * Returns when the key is stored.
     *
     * @throws NoSuchElementException if no such PathReconciler is at work here
     * @throws IllegalArgumentException if the key is none that it can work on
     * @throws Failure if the key could not be stored, or the queue is not open yet
     */
    void enqueue(ResourceRef reconciler, Enqueue request);

    /**
     * Where a key stands.
     *
     * @throws NoSuchElementException if no such PathReconciler is at work here
     * @throws Failure if the queue is not open yet
     */
    Optional<KeyState> state(ResourceRef reconciler, String key);

    /** Has the reconciler look at its branch now. False if it is not at work here. */
    boolean pushed(ResourceRef reconciler);
}
