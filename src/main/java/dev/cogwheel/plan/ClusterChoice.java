package dev.cogwheel.plan;

import io.fabric8.kubernetes.client.Config;

/** Which cluster somebody means, and as whom. */
public interface ClusterChoice {

    /** Whether the user named a cluster, as opposed to having one. */
    boolean named();

    /** Whether there is a cluster at all. */
    boolean available();

    Config config();
}
