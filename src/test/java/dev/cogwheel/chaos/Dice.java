package dev.cogwheel.chaos;

import static java.util.stream.Collectors.joining;

import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Seeded choices for one thread. */
final class Dice {
    private final Random random;

    Dice(long seed) {
        random = new Random(seed);
    }

    /** Dice for another thread, whose throws do not depend on how the two interleave. */
    Dice split() {
        return new Dice(random.nextLong());
    }

    /** Both ends are included. */
    int between(int least, int most) {
        return random.nextInt(least, most + 1);
    }

    boolean oneIn(int odds) {
        return random.nextInt(odds) == 0;
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    void shuffle(List<?> list) {
        Collections.shuffle(list, random);
    }

    /** Letters that gzip cannot do much with. */
    String noise(int length) {
        return random.ints(length, 'a', 'z' + 1).mapToObj(Character::toString).collect(joining());
    }

    void pause(int leastMillis, int mostMillis) throws InterruptedException {
        Thread.sleep(between(leastMillis, mostMillis));
    }
}
