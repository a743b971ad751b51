package dev.cogwheel.queue;

import dev.cogwheel.store.Store;
import dev.cogwheel.store.Table;
import dev.cogwheel.testing.Scene;
import io.fabric8.kubernetes.api.model.Secret;
import org.junit.jupiter.api.extension.RegisterExtension;

class WorkQueueIT extends Conformance {
    @RegisterExtension
    final Scene scene = new Scene();

    @Override
    Table open() {
        return new Store(scene.client).open(scene.get(Secret.class, "github"), "queue");
    }
}
