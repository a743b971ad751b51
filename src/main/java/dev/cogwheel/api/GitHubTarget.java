package dev.cogwheel.api;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;

public record GitHubTarget(
        @Required
        @Size(max = 140)
        @ValidationRule(
                value = "self.matches('" + GitHubTarget.REPOSITORY + "')",
                message = GitHubTarget.REPOSITORY_CURE)
        @JsonPropertyDescription("The repository, as OWNER/NAME.")
        String repository,

        @Required
        @JsonPropertyDescription(
                "The Secret with the credential: token; or appId and privateKey; or octoStsIdentity and serviceAccount. Its optional url and ca.crt lead to GitHub Enterprise.")
        SecretRef secretRef) {

    /** A name of dots alone would climb out of the URL's path. */
    public static final String REPOSITORY = "^[A-Za-z0-9_-]+/[.]*[A-Za-z0-9_-][A-Za-z0-9_.-]*$";

    public static final String REPOSITORY_CURE = "must be OWNER/NAME, such as acme/infra, with no URL";
}
