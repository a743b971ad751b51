package dev.cogwheel.chaos;

import chainguard.workqueue.ProcessRequest;
import dev.cogwheel.testing.Producer;
import dev.cogwheel.text.Text;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Feeds two PathReconcilers through the workqueue server, and never repeats a call that failed. */
final class Keys implements Actor {
    /** Long enough for the waiting keys to outgrow the store's head, so that chunks are written and compacted. */
    private static final int PADDING = 1800;

    private record Acknowledged(Handled by, String key, long sent) {}

    private final World world;
    private final Dice dice;
    private final Producer producer;
    private final List<Handled> reconcilers = new ArrayList<>();
    private final ExecutorService calls = Executors.newVirtualThreadPerTaskExecutor();
    private final Collection<Acknowledged> acknowledged = new ConcurrentLinkedQueue<>();
    private final Collection<String> turnedAway = new ConcurrentLinkedQueue<>();
    private int sent;

    Keys(World world, Dice dice) throws IOException {
        this.world = world;
        this.dice = dice;
        for (String name : List.of("left", "right")) {
            reconcilers.add(world.handOver(name, "interval: 5s\npatterns: ['(keys/.+)']", dice.split()));
        }
        producer = Producer.create(world.scene, "producer").allowed("create", "left, right");
    }

    @Override
    public void act() {
        sent++;
        // A few keys come again and again, and so while they wait or run.
        boolean again = dice.oneIn(5);
        ProcessRequest request = ProcessRequest.newBuilder()
                .setKey(Handled.keyOf(
                        world.scene, "keys/" + (again ? dice.between(1, 3) : sent + "-" + dice.noise(PADDING))))
                .setPriority(dice.between(0, 100))
                .setDelaySeconds(again || dice.oneIn(4) ? 0 : dice.between(1, 30))
                .build();
        List<Handled> to = dice.oneIn(2) ? reconcilers : List.of(dice.pick(reconcilers));
        calls.execute(() -> send(request, to));
    }

    private void send(ProcessRequest request, List<Handled> to) {
        String[] named = to.size() > 1
                ? new String[0]
                : new String[] {"cogwheel-reconciler", world.scene.namespace + "/" + to.getFirst().name};
        long now = System.nanoTime();
        try {
            producer.call(world.operators.current(), stub -> stub.process(request), named);
            to.forEach(reconciler -> acknowledged.add(new Acknowledged(reconciler, request.getKey(), now)));
        } catch (StatusRuntimeException e) {
            // A producer takes these for final, and drops the key.
            if (Set.of(Status.Code.NOT_FOUND, Status.Code.INVALID_ARGUMENT, Status.Code.PERMISSION_DENIED)
                    .contains(e.getStatus().getCode())) {
                turnedAway.add(e.getMessage());
            }
        }
    }

    @Override
    public int pace() {
        return 150;
    }

    @Override
    public void finish() {
        calls.close();
    }

    @Override
    public List<Check> checks() {
        return List.of(
                Check.inTheEnd(
                        "no key that the workqueue server acknowledged was lost",
                        acknowledged.size(),
                        "keys",
                        acknowledged.stream()
                                .filter(key -> !key.by().since(key.key(), key.sent()))
                                .map(key -> key.by().name + " never completed " + Text.cut(key.key(), 70))
                                .toList()),
                Check.always("no good key was refused for good", sent, "calls", List.copyOf(turnedAway)));
    }
}
