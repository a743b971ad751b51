package dev.cogwheel.api;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import java.util.List;
import org.jspecify.annotations.Nullable;

@JsonInclude(JsonInclude.Include.NON_NULL)
@ValidationRule(value = "!(has(self.items) && has(self.itemsFrom))", message = IssueSetSpec.ONE_SOURCE)
public record IssueSetSpec(
        boolean suspend,
        boolean dryRun,

        @ValidationRule(value = Durations.RULE, message = Durations.CURE)
        String interval,

        List<Dependency> dependsOn,
        int wave,

        @Required @JsonPropertyDescription("Where the issues live.")
        GitHubTarget github,

        @Default(IssueSetSpec.DEFAULT_IDENTITY)
        @Size(max = 64)
        @ValidationRule(
                value = "self.matches('" + IssueSetSpec.IDENTITY + "') && size(bytes(self)) <= 20",
                message = IssueSetSpec.IDENTITY_CURE)
        @JsonPropertyDescription(
                "Names the data block, the ownership label and the label skip:IDENTITY. At most 20 bytes.")
        String identity,

        @Size(min = 1, max = 4096)
        @JsonPropertyDescription("IDENTITY:PATH is the label that marks this set's issues. Default: NAMESPACE/NAME.")
        @Nullable
        String path,

        @Default("[\"id\"]")
        @Size(min = 1, max = 8)
        @JsonPropertyDescription("The fields that say which item is which.")
        List<@Size(min = 1, max = 100) String> key,

        @Required @JsonPropertyDescription("Handlebars templates that turn an item into an issue.")
        IssueTemplate template,

        @Size(max = 20)
        @ValidationRule(
                value = "self.all(label, !label.contains(',') && label.trim() != '')",
                message = IssueSetSpec.LABEL_CURE)
        @JsonPropertyDescription("Labels for every issue, as written.")
        List<@Size(max = 50) String> labels,

        @Size(max = 10_000)
        @JsonPropertyDescription("A comment to post when an issue is closed. Default: no comment.")
        @Nullable
        String closeMessage,

        @Default("25")
        @Min(1)
        @Max(IssueSetSpec.MOST_ISSUES)
        @JsonPropertyDescription("More items than this is refused before any write.")
        Integer maxIssues,

        @Default("true") @JsonPropertyDescription("Closes the issues whose item is gone.")
        Boolean prune,

        @Default("Respect")
        @JsonPropertyDescription("What to do when a person closed an issue that is still wanted: Respect or Reopen.")
        WhenClosed whenClosed,

        @Default("Close")
        @JsonPropertyDescription("What becomes of the open issues when this resource is deleted: Close or Orphan.")
        DeletionPolicy deletionPolicy,

        @Size(max = IssueSetSpec.MOST_ISSUES)
        @JsonPropertyDescription("One object for each wanted issue, with any fields.")
        @Nullable
        List<ObjectNode> items,

        @JsonPropertyDescription("Reads the items from elsewhere, instead of items.") @Nullable
        ItemsFrom itemsFrom)
        implements CommonSpec {

    public static final String DEFAULT_IDENTITY = "cogwheel";
    public static final int MOST_ISSUES = 1000;
    public static final int MAX_ITEM_DEPTH = 32;
    public static final String IDENTITY = "^[\\\\pL\\\\pN_][\\\\pL\\\\pN_.-]*$";
    public static final String IDENTITY_CURE =
            "must be at most 20 bytes of letters, digits, dots, hyphens and underscores";
    public static final String LABEL_CURE = "a label cannot be blank or hold a comma; give each label as its own entry";
    public static final String ONE_SOURCE = "give items or itemsFrom, not both";

    /** Repeats the schema's defaults for manifests that no API server has seen. */
    public IssueSetSpec {
        interval = requireNonNullElse(interval, DEFAULT_INTERVAL);
        dependsOn = requireNonNullElse(dependsOn, List.of());
        identity = requireNonNullElse(identity, DEFAULT_IDENTITY);
        key = requireNonNullElse(key, List.of("id"));
        labels = requireNonNullElse(labels, List.of());
        maxIssues = requireNonNullElse(maxIssues, 25);
        prune = requireNonNullElse(prune, true);
        whenClosed = requireNonNullElse(whenClosed, WhenClosed.RESPECT);
        deletionPolicy = requireNonNullElse(deletionPolicy, DeletionPolicy.CLOSE);
    }

    public enum WhenClosed {
        @JsonProperty("Respect")
        RESPECT,
        @JsonProperty("Reopen")
        REOPEN
    }

    public enum DeletionPolicy {
        @JsonProperty("Close")
        CLOSE,
        @JsonProperty("Orphan")
        ORPHAN
    }

    @Override
    public boolean readsNamespace() {
        return itemsFrom != null && itemsFrom.graph() != null;
    }

    @JsonInclude(JsonInclude.Include.NON_NULL)
    @ValidationRule(
            value = "has(self.configMapKeyRef) != has(self.graph)",
            message = "give one of configMapKeyRef and graph")
    public record ItemsFrom(
            @JsonPropertyDescription(
                    "A ConfigMap entry with JSON, JSON Lines, YAML or SARIF. It is read at every interval.")
            @Nullable
            ConfigMapKeyRef configMapKeyRef,

            @JsonPropertyDescription("A condition on the resource graph of this namespace.") @Nullable
            GraphCondition graph) {}
}
