package dev.cogwheel.api;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Size;
import java.util.List;

/** The fields of every spec. The annotations here reach the schema of each record that implements it; a CEL rule would not. */
public interface CommonSpec {
    String DEFAULT_INTERVAL = "1m";

    @Default("false")
    @JsonPropertyDescription("Stops all work on this resource until it is false again.")
    boolean suspend();

    @Default("false")
    @JsonPropertyDescription("Plans and reports in status.plan, and changes nothing.")
    boolean dryRun();

    @Default(DEFAULT_INTERVAL)
    @Size(max = 32)
    @JsonPropertyDescription("How often to look again, such as 30s, 5m or 1h30m. At least 1s.")
    String interval();

    @Size(max = 32)
    @JsonPropertyDescription("Resources in this namespace that must be Ready before this one is worked on.")
    List<Dependency> dependsOn();

    @Default("0")
    @Min(-1000)
    @Max(1000)
    @JsonPropertyDescription("Order among equals in a plan of several resources: lower comes first.")
    int wave();

    /** Whether the plan depends on how the other resources in the namespace fare. */
    default boolean readsNamespace() {
        return false;
    }
}
