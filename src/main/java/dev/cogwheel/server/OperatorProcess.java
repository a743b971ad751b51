package dev.cogwheel.server;

import static java.util.Objects.requireNonNull;

import io.quarkus.runtime.Quarkus;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Boots Quarkus with the command line's settings. No other command pays for that. */
@Singleton
public final class OperatorProcess {
    private static volatile @Nullable OperatorSettings settings;

    /** Runs until the process is told to end. */
    public static void run(OperatorSettings given) {
        settings = given;
        Map.of(
                        "quarkus.http.host", given.listening().address(),
                        "quarkus.http.port", given.listening().port(),
                        "quarkus.management.host", given.listening().address(),
                        "quarkus.management.port", given.listening().healthPort(),
                        "quarkus.log.console.json.enabled", given.logging().json(),
                        // Libraries log requests at their debug level, credentials included.
                        "quarkus.log.category.\"dev.cogwheel\".level",
                                given.logging().level())
                .forEach((name, value) -> System.setProperty(name, value.toString()));
        Quarkus.run();
    }

    @Produces
    @Singleton
    static OperatorSettings settings() {
        return requireNonNull(settings);
    }
}
