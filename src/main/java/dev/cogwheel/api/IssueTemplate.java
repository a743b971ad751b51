package dev.cogwheel.api;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import java.util.List;

public record IssueTemplate(
        @Required @Size(min = 1, max = 1024) @JsonPropertyDescription("The title. Past 256 characters it is cut.")
        String title,

        @Size(max = 65_536) @JsonPropertyDescription("Cogwheel's part of the body.")
        String body,

        @Size(max = 20) @JsonPropertyDescription("Labels. One that comes out empty is left out.")
        List<@Size(max = 256) String> labels,

        @Size(max = 10) @JsonPropertyDescription("Logins to assign. One that comes out empty is left out.")
        List<@Size(max = 256) String> assignees) {

    public IssueTemplate {
        body = requireNonNullElse(body, "");
        labels = requireNonNullElse(labels, List.of());
        assignees = requireNonNullElse(assignees, List.of());
    }
}
