package dev.cogwheel.chaos;

import dev.cogwheel.testing.ControlPlane;
import dev.cogwheel.testing.github.Fault;
import java.io.IOException;
import java.util.concurrent.CountDownLatch;

/** Kills the operator and the control plane, and starts them again. */
record ProcessFaults(World world, Dice dice) implements Injector.Faults {
    @Override
    public boolean inject(Sort sort) throws IOException, InterruptedException {
        dice.pause(3000, 8000);
        ControlPlane cluster = world.scene.stage.cluster();
        switch (sort) {
            case KILL -> world.operators.kill();
            case KILL_IN_WRITE -> {
                if (!killInWrite()) {
                    return false;
                }
            }
            case API_RESTART -> {
                cluster.stop();
                // With the time to start, on both sides of the 10 s for which a lease and a flush hold out.
                dice.pause(0, 8000);
                cluster.start();
            }
            case KILL_IN_OUTAGE -> {
                cluster.stop();
                dice.pause(1000, 4000);
                world.operators.kill();
                cluster.start();
            }
            default -> throw new IllegalArgumentException(sort.name());
        }
        if (sort != Sort.API_RESTART) {
            world.operators.start();
        }
        return true;
    }

    private boolean killInWrite() {
        CountDownLatch reply = new CountDownLatch(1);
        try (Fault held = GitHubFaults.onWrite(world.scene.repository, dice).performThenHold(reply)) {
            if (!Injector.awaitHit(() -> held.hits() > 0)) {
                return false;
            }
            world.operators.kill();
            return true;
        } finally {
            reply.countDown();
        }
    }
}
