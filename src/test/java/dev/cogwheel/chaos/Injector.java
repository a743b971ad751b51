package dev.cogwheel.chaos;

import java.time.Duration;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionTimeoutException;

/** Works through a schedule. A fault stays armed until it has hit, so none is spent on an operator that is down. */
final class Injector {
    private static final Duration PATIENCE = Duration.ofSeconds(90);

    /** The faults of one target. */
    interface Faults {
        /** Whether the fault met what it was aimed at. */
        boolean inject(Sort sort) throws Exception;
    }

    private final Map<Sort.Target, Faults> targets = new EnumMap<>(Sort.Target.class);
    private final Map<Sort, Integer> hits = new ConcurrentSkipListMap<>();
    private final List<String> misses = new CopyOnWriteArrayList<>();
    private final World world;

    Injector(World world, Dice dice) {
        this.world = world;
        targets.put(Sort.Target.PROCESS, new ProcessFaults(world, dice.split()));
        targets.put(Sort.Target.GITHUB, new GitHubFaults(world.scene.repository, dice.split()));
        targets.put(Sort.Target.MODEL, new ModelFaults(world.model, dice.split()));
    }

    /** A miss means that the operator has stopped working, so the schedule ends there. */
    void run(List<List<Sort>> rounds) throws InterruptedException, ExecutionException {
        try (ExecutorService threads = Executors.newCachedThreadPool()) {
            for (int i = 0; i < rounds.size() && misses.isEmpty(); i++) {
                List<Sort> round = rounds.get(i);
                List<Callable<Void>> lanes = Stream.of(Sort.Target.values())
                        .<Callable<Void>>map(target -> () -> inject(target, round))
                        .toList();
                System.out.printf(
                        "%tT  round %d of %d: %s%n",
                        LocalTime.now(ZoneId.systemDefault()),
                        i + 1,
                        rounds.size(),
                        round.getFirst().target == Sort.Target.PROCESS ? round.getFirst().description : "no restart");
                for (Future<Void> lane : threads.invokeAll(lanes)) {
                    lane.get();
                }
            }
        }
        world.scene.repository.listingLag(Duration.ZERO);
    }

    private Void inject(Sort.Target target, List<Sort> round) throws Exception {
        for (Sort sort : round) {
            if (sort.target == target && misses.isEmpty()) {
                if (targets.get(target).inject(sort)) {
                    hits.merge(sort, 1, Integer::sum);
                } else {
                    misses.add("no request came in " + PATIENCE.toSeconds() + " s for: " + sort.description);
                }
            }
        }
        return null;
    }

    static boolean awaitHit(BooleanSupplier hit) {
        try {
            Awaitility.await()
                    .atMost(PATIENCE)
                    .pollInterval(Duration.ofMillis(20))
                    .pollInSameThread()
                    .dontCatchUncaughtExceptions()
                    .until(hit::getAsBoolean);
            return true;
        } catch (ConditionTimeoutException _) {
            return false;
        }
    }

    Map<Sort, Integer> hits() {
        return hits;
    }

    Check check() {
        return Check.always(
                "every fault hit",
                hits.values().stream().mapToInt(Integer::intValue).sum() + misses.size(),
                "faults",
                misses);
    }
}
