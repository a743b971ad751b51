package dev.cogwheel.chaos;

import java.util.List;

/** Somebody who keeps changing things, and knows what must come of it. */
interface Actor {
    /** One random change. It may fail with a {@code KubernetesClientException} while the API server is away. */
    void act() throws Exception;

    /** The mean time between changes, in milliseconds. */
    int pace();

    /** The last change, with the API server up: leaves things in a state in which all can be Ready. */
    default void finish() throws Exception {}

    default List<Check> checks() {
        return List.of();
    }
}
