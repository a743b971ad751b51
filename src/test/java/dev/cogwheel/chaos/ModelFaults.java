package dev.cogwheel.chaos;

import dev.cogwheel.testing.model.Say;
import java.time.Duration;
import java.util.List;

/** Spoils single replies of the model, which a trial's retries must outlast. */
record ModelFaults(Model model, Dice dice) implements Injector.Faults {
    @Override
    public boolean inject(Sort sort) throws InterruptedException {
        dice.pause(0, 1500);
        Duration delay = Duration.ofMillis(dice.between(1000, 3000));
        int status = dice.pick(List.of(500, 502, 503));
        return model.spoilNextReply(answer -> switch (sort) {
            case MODEL_LOST_REPLY -> Say.hangUp();
            case MODEL_SLOW_REPLY -> {
                Model.think(delay);
                yield answer;
            }
            case MODEL_THROTTLE -> Say.error(429, "Rate limit reached", "Retry-After: 1");
            case MODEL_FAILURE -> Say.error(status, "The server had an error");
            default -> throw new IllegalArgumentException(sort.name());
        });
    }
}
