package dev.cogwheel.api;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import java.util.List;
import org.jspecify.annotations.Nullable;

@JsonInclude(JsonInclude.Include.NON_NULL)
public record PathReconcilerSpec(
        boolean suspend,
        boolean dryRun,

        @ValidationRule(value = Durations.RULE, message = Durations.CURE)
        String interval,

        List<Dependency> dependsOn,
        int wave,

        @Required @JsonPropertyDescription("The repository to watch.")
        GitHubTarget github,

        @Size(min = 1, max = 255) @JsonPropertyDescription("The branch to watch. Default: the repository's.") @Nullable
        String branch,

        @Required
        @Size(min = 1, max = 50)
        @JsonPropertyDescription(
                "RE2 expressions over the whole path, each with one capture group, which is the key. The first match wins.")
        List<@Size(min = 1, max = 1000) String> patterns,

        @Size(max = 50) @JsonPropertyDescription("RE2 expressions over the whole path. What they match is left out.")
        List<@Size(min = 1, max = 1000) String> exclude,

        @Default("6h")
        @Size(max = 32)
        @ValidationRule(value = Durations.RULE, message = Durations.CURE)
        @JsonPropertyDescription("Every path is queued once in this time, spread over it.")
        String resyncPeriod,

        @Default("20") @Min(1) @Max(200) @JsonPropertyDescription("How many keys are worked on at once.")
        Integer concurrency,

        @Default("100")
        @Min(0)
        @JsonPropertyDescription("After this many failed attempts a key is a dead letter. 0 tries for ever.")
        Integer maxRetry,

        @Required @JsonPropertyDescription("What works on a key. Give exactly one.")
        HandlerSpec handler,

        @JsonPropertyDescription("Settings for the IssueSets that findings become, one for each path.")
        IssueSettings issues)
        implements CommonSpec {

    public PathReconcilerSpec {
        interval = requireNonNullElse(interval, DEFAULT_INTERVAL);
        dependsOn = requireNonNullElse(dependsOn, List.of());
        exclude = requireNonNullElse(exclude, List.of());
        resyncPeriod = requireNonNullElse(resyncPeriod, "6h");
        concurrency = requireNonNullElse(concurrency, 20);
        maxRetry = requireNonNullElse(maxRetry, 100);
        issues = requireNonNullElse(issues, IssueSettings.DEFAULTS);
    }
}
