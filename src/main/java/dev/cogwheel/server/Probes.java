package dev.cogwheel.server;

import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Liveness;
import org.eclipse.microprofile.health.Readiness;

/** What {@code /q/health} answers. */
@Singleton
final class Probes {
    private final OperatorService operator;

    Probes(OperatorService operator) {
        this.operator = operator;
    }

    @Produces
    @Singleton
    @Liveness
    HealthCheck informers() {
        return () ->
                HealthCheckResponse.named("informers").status(operator.alive()).build();
    }

    @Produces
    @Singleton
    @Readiness
    HealthCheck controllers() {
        return () -> HealthCheckResponse.named("controllers")
                .status(operator.ready())
                .build();
    }
}
