package dev.cogwheel.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.crd.generator.annotation.PrinterColumn;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Required;
import java.util.List;
import org.jspecify.annotations.Nullable;

public final class IssueSetStatus extends CommonStatus {
    @PrinterColumn(name = "Open")
    @JsonPropertyDescription("How many of this set's issues are open.")
    public @Nullable Integer open;

    @JsonPropertyDescription("The issue of each item, then the open issues whose item is gone. At most 2,000.")
    public List<TrackedIssue> issues = List.of();

    @JsonPropertyDescription("The repository that the numbers in issues belong to.")
    public @Nullable RepositoryIdentity repository;

    @JsonPropertyDescription("The ownership label that the issues last all had.")
    public @Nullable String label;

    @JsonPropertyDescription("The login that opened the last issue.")
    public @Nullable String account;

    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    @JsonPropertyDescription(
            "Keys whose issue may have been created with no reply. They are not created again until GitHub's listing has had time to show them.")
    public List<String> unconfirmedCreates = List.of();

    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    @JsonPropertyDescription("With a graph condition's cooldown: the items that hold, or came within it.")
    public List<Firing> firings = List.of();

    public record Firing(
            @Required @JsonPropertyDescription("The item's id.")
            String id,

            @Required @JsonPropertyDescription("When it last came.")
            String at,

            @Required @JsonPropertyDescription("Whether it has held ever since.")
            boolean holds) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record TrackedIssue(
            @Required @JsonPropertyDescription("The item's key fields, joined by commas.")
            String key,

            @Required @JsonPropertyDescription("The issue's number.")
            int number,

            @Required @JsonPropertyDescription("The issue's page.")
            String url,

            @Required @JsonPropertyDescription("Open, Closed, or Transferred to another repository.")
            State state,

            @JsonPropertyDescription("The commit whose findings opened it, in a set that another kind owns.") @Nullable
            String commit) {
        public TrackedIssue(String key, int number, String url, State state) {
            this(key, number, url, state, null);
        }
    }

    public enum State {
        @JsonProperty("Open")
        OPEN,
        @JsonProperty("Closed")
        CLOSED,
        @JsonProperty("Transferred")
        TRANSFERRED
    }

    public record RepositoryIdentity(
            @Required @JsonPropertyDescription("The host of GitHub's API.")
            String host,

            @Required
            @Max(Names.LARGEST)
            @JsonPropertyDescription("GitHub's id for the repository, which outlasts a rename.")
            long id,

            @Required @JsonPropertyDescription("Its current OWNER/NAME.")
            String name) {

        public boolean sameAs(@Nullable RepositoryIdentity other) {
            return other != null && id == other.id && host.equals(other.host);
        }
    }
}
