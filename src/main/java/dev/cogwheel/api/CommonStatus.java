package dev.cogwheel.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Required;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The fields of every status. The shared loop fills these, and a kind fills those of its subclass. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public abstract class CommonStatus {
    public static final long NEVER_OBSERVED = -1;

    @Min(NEVER_OBSERVED)
    @Max(Names.LARGEST)
    @JsonPropertyDescription("The generation of the spec that this status speaks of; -1 before the first pass.")
    public long observedGeneration = NEVER_OBSERVED;

    @JsonPropertyDescription("Ready, and Reconciling or Stalled while they hold, as kstatus reads them.")
    public List<Condition> conditions = List.of();

    @JsonPropertyDescription("Whether the outside world matches the spec.")
    public @Nullable Sync sync;

    @JsonPropertyDescription("How the resource is doing, in Argo CD's words.")
    public @Nullable Health health;

    @JsonPropertyDescription("What the operator is doing with the resource.")
    public @Nullable Operation operation;

    @JsonPropertyDescription("What is still to be done. With dryRun, what would be done.")
    public @Nullable PlanSummary plan;

    @JsonPropertyDescription("The last value of the annotation cogwheel.dev/reconcile-requested-at that was handled.")
    public @Nullable String lastHandledReconcileAt;

    @JsonPropertyDescription("The last failure that has ended.")
    public @Nullable PastFailure lastFailure;

    public record PastFailure(
            @Required @JsonPropertyDescription("The reason that Ready had.")
            String reason,

            @Required @JsonPropertyDescription("Its message.")
            String message,

            @Required @JsonPropertyDescription("When it ended.")
            String endedAt) {}

    /** Whether a failure lasts. */
    public final boolean troubled() {
        return health == Health.DEGRADED || health == Health.MISSING;
    }

    /** The failure that lasts, were it to end now. */
    public final Optional<PastFailure> failureEnding(Instant now) {
        return condition(Condition.READY)
                .filter(_ -> troubled())
                .map(ready -> new PastFailure(
                        ready.reason(),
                        ready.message(),
                        now.truncatedTo(ChronoUnit.SECONDS).toString()));
    }

    public final Optional<Condition> condition(String type) {
        return conditions.stream()
                .filter(condition -> condition.type().equals(type))
                .findFirst();
    }

    public enum Sync {
        @JsonProperty("Synced")
        SYNCED,
        @JsonProperty("OutOfSync")
        OUT_OF_SYNC,
        @JsonProperty("Unknown")
        UNKNOWN
    }

    public enum Health {
        @JsonProperty("Healthy")
        HEALTHY,
        @JsonProperty("Progressing")
        PROGRESSING,
        @JsonProperty("Degraded")
        DEGRADED,
        @JsonProperty("Missing")
        MISSING,
        @JsonProperty("Suspended")
        SUSPENDED
    }

    public enum Operation {
        @JsonProperty("Idle")
        IDLE,
        @JsonProperty("Syncing")
        SYNCING,
        @JsonProperty("Waiting")
        WAITING
    }
}
