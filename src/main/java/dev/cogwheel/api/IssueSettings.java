package dev.cogwheel.api;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What another kind lets its user say about the IssueSets that it owns. What is not said has IssueSet's default. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record IssueSettings(
        @JsonPropertyDescription("Where the issues live. For a PathReconciler, the watched repository by default.")
        @Nullable
        GitHubTarget github,

        @Size(max = 64)
        @ValidationRule(
                value = "self.matches('" + IssueSetSpec.IDENTITY + "') && size(bytes(self)) <= 20",
                message = IssueSetSpec.IDENTITY_CURE)
        @JsonPropertyDescription("Names the data block and the labels. Default: cogwheel.")
        @Nullable
        String identity,

        @JsonPropertyDescription("Templates, each of which replaces its default.") @Nullable
        Template template,

        @Size(max = 20)
        @ValidationRule(
                value = "self.all(label, !label.contains(',') && label.trim() != '')",
                message = IssueSetSpec.LABEL_CURE)
        @JsonPropertyDescription("Labels for every issue, as written.")
        @Nullable
        List<@Size(max = 50) String> labels,

        @Size(max = 10_000) @JsonPropertyDescription("A comment to post when an issue is closed.") @Nullable
        String closeMessage,

        @Default("25")
        @Min(1)
        @Max(IssueSetSpec.MOST_ISSUES)
        @JsonPropertyDescription("The most issues for one path. Further findings wait.")
        Integer maxIssues,

        @Default("100")
        @Min(0)
        @Max(10_000)
        @JsonPropertyDescription("The most open issues in all. Further findings wait.")
        Integer maxOpen,

        @JsonPropertyDescription("Closes the issues whose finding is gone. Default: true.") @Nullable
        Boolean prune,

        @JsonPropertyDescription("What to do when a person closed a wanted issue. Default: Respect.")
        IssueSetSpec.@Nullable WhenClosed whenClosed,

        @JsonPropertyDescription("What becomes of the open issues when this resource is deleted. Default: Close.")
        IssueSetSpec.@Nullable DeletionPolicy deletionPolicy) {

    static final IssueSettings DEFAULTS = new IssueSettings(null, null, null, null, null, 25, 100, null, null, null);

    public IssueSettings {
        maxIssues = requireNonNullElse(maxIssues, 25);
        maxOpen = requireNonNullElse(maxOpen, 100);
    }

    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Template(
            @Size(min = 1, max = 1024) @JsonPropertyDescription("The title.") @Nullable
            String title,

            @Size(max = 65_536) @JsonPropertyDescription("Cogwheel's part of the body.") @Nullable
            String body,

            @Size(max = 20) @JsonPropertyDescription("Labels.") @Nullable
            List<@Size(max = 256) String> labels,

            @Size(max = 10) @JsonPropertyDescription("Logins to assign.") @Nullable
            List<@Size(max = 256) String> assignees) {}

    /** The spec of an owned IssueSet, whose items have the key {@code id}. */
    public IssueSetSpec issueSet(
            GitHubTarget defaultTarget, IssueTemplate defaults, String interval, String path, List<ObjectNode> items) {
        Template given = requireNonNullElse(template, new Template(null, null, null, null));
        return new IssueSetSpec(
                false,
                false,
                interval,
                List.of(),
                0,
                requireNonNullElse(github, defaultTarget),
                requireNonNullElse(identity, IssueSetSpec.DEFAULT_IDENTITY),
                path,
                List.of("id"),
                new IssueTemplate(
                        requireNonNullElse(given.title(), defaults.title()),
                        requireNonNullElse(given.body(), defaults.body()),
                        requireNonNullElse(given.labels(), defaults.labels()),
                        requireNonNullElse(given.assignees(), defaults.assignees())),
                requireNonNullElse(labels, List.of()),
                closeMessage,
                Math.max(maxIssues, items.size()),
                requireNonNullElse(prune, true),
                requireNonNullElse(whenClosed, IssueSetSpec.WhenClosed.RESPECT),
                requireNonNullElse(deletionPolicy, IssueSetSpec.DeletionPolicy.CLOSE),
                items,
                null);
    }
}
