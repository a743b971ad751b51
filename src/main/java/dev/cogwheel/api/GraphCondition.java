package dev.cogwheel.api;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.IntOrString;
import java.util.Map;
import org.jspecify.annotations.Nullable;

@JsonInclude(JsonInclude.Include.NON_NULL)
@ValidationRule(
        value = "self.condition != 'any_where' || (has(self.match) && size(self.match) > 0)",
        message = GraphCondition.NEEDS_MATCH)
@ValidationRule(
        value = "has(self.threshold) == self.condition.startsWith('count_')",
        message = GraphCondition.NEEDS_THRESHOLD)
public record GraphCondition(
        @Size(max = 1024)
        @ValidationRule(
                value = "self.matches('^((type|sector|tag|min_strength)=[^&]+(&|$))*$')",
                message = GraphCondition.QUERY_CURE)
        @JsonPropertyDescription("Which nodes to look at, such as type=resource&tag=Degraded,Missing. Default: all.")
        String query,

        @Default("any")
        @JsonPropertyDescription(
                "any and any_where give an item for each node. none, count_above and count_below give one while they hold.")
        Test condition,

        @Size(max = 16) @JsonPropertyDescription("Values that a node's meta must have, such as health: Degraded.")
        Map<String, String> match,

        @JsonPropertyDescription("The count to be above or below.") @Nullable
        Integer threshold,

        @JsonPropertyDescription(
                "How long after an item came it may not come again: a duration, or a number of intervals.")
        @Nullable
        IntOrString cooldown) {
    public static final String QUERY_CURE =
            "must be KEY=VALUE pairs joined by &, with the keys type, sector, tag and min_strength";
    public static final String NEEDS_MATCH = "any_where needs match";
    public static final String NEEDS_THRESHOLD =
            "give threshold with count_above and count_below, and with no other condition";

    public GraphCondition {
        query = requireNonNullElse(query, "");
        condition = requireNonNullElse(condition, Test.ANY);
        match = requireNonNullElse(match, Map.of());
    }

    public enum Test {
        @JsonProperty("any")
        ANY,
        @JsonProperty("any_where")
        ANY_WHERE,
        @JsonProperty("none")
        NONE,
        @JsonProperty("count_above")
        COUNT_ABOVE,
        @JsonProperty("count_below")
        COUNT_BELOW
    }
}
