package dev.cogwheel.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import org.jspecify.annotations.Nullable;

@JsonInclude(JsonInclude.Include.NON_NULL)
public record CogdocSource(
        @Required @JsonPropertyDescription("The repository that holds the cogdocs.")
        GitHubTarget github,

        @Size(min = 1, max = 255) @JsonPropertyDescription("Default: the repository's.") @Nullable
        String branch,

        @Size(max = 1024)
        @JsonPropertyDescription("The folder below which *.cog.md files are read. Default: all of the repository.")
        @Nullable
        String path,

        @Required @Size(min = 1, max = 253) @JsonPropertyDescription("The id of the experiment's cogdoc.")
        String experiment) {}
