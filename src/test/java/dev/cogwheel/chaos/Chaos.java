package dev.cogwheel.chaos;

import dev.cogwheel.testing.Scene;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code make chaos}: keeps all four kinds busy through a schedule of faults, and then checks that nothing was lost. */
@Command(name = "chaos")
public final class Chaos implements Callable<Integer> {
    /** Several times the longest wait that a fault leaves behind, which is that of an unconfirmed create. */
    private static final Duration SETTLING = Duration.ofMinutes(3);

    @Option(names = "--faults")
    private int faults = 200;

    @Option(names = "--seed")
    private long seed = new Random().nextInt(1_000_000);

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Chaos()).execute(arguments));
    }

    @Override
    public Integer call() throws Exception {
        if (faults < Sort.values().length) {
            System.err.println("FAULTS must be at least " + Sort.values().length + ", one of each sort");
            return 2;
        }
        Instant began = Instant.now();
        Dice dice = new Dice(seed);
        System.out.printf("Seed %d; repeat this schedule with: make chaos FAULTS=%d SEED=%d%n", seed, faults, seed);
        try (World world = new World()) {
            System.out.println("Logs are in " + world.logs());
            Scene scene = world.scene;
            Issues issues =
                    new Issues(scene.repository, new Items(scene, dice.split()), new Files(scene, dice.split()));
            List<Actor> actors = List.of(
                    issues.items(),
                    issues.files(),
                    new People(scene.repository, dice.split()),
                    new Trials(world, dice.split()),
                    new Keys(world, dice.split()),
                    new Pushes(world, dice.split()),
                    new Resources(scene));
            Injector injector = new Injector(world, dice.split());
            try (Cast _ = new Cast(actors, dice.split())) {
                injector.run(Schedule.of(faults, dice.split()));
            }
            System.out.println("The faults have stopped; waiting for the operator to catch up");
            List<Check> checks = new ArrayList<>(settle(() -> Stream.concat(
                            issues.checks().stream(), actors.stream().flatMap(actor -> actor.checks().stream()))
                    .toList()));
            checks.add(injector.check());
            checks.add(world.operators.check());
            return report(injector.hits(), checks, Duration.between(began, Instant.now()));
        }
    }

    /** Two looks in a row must agree, so that a state that merely passes by does not count. */
    private static List<Check> settle(Supplier<List<Check>> look) throws InterruptedException {
        Instant deadline = Instant.now().plus(SETTLING);
        for (int calm = 0; ; ) {
            List<Check> checks = look.get();
            calm = checks.stream().anyMatch(Check::pending) ? 0 : calm + 1;
            if (calm == 2 || Instant.now().isAfter(deadline)) {
                return checks;
            }
            Thread.sleep(Duration.ofSeconds(3));
        }
    }

    private int report(Map<Sort, Integer> hits, List<Check> checks, Duration took) {
        System.out.println("\nFaults that hit");
        hits.forEach((sort, count) -> System.out.printf("%6d  %s%n", count, sort.description));
        System.out.println("\nChecks");
        checks.forEach(check -> System.out.print(check.shown()));
        boolean passed = checks.stream().allMatch(Check::holds);
        System.out.printf(
                "%n%s: %d faults, seed %d, %d s%n", passed ? "Passed" : "FAILED", faults, seed, took.toSeconds());
        return passed ? 0 : 1;
    }
}
