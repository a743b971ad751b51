package dev.cogwheel.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.crd.generator.annotation.PrinterColumn;
import java.util.List;
import org.jspecify.annotations.Nullable;

public final class PathReconcilerStatus extends CommonStatus {
    @JsonPropertyDescription("The branch that is watched.")
    public @Nullable String branch;

    @JsonPropertyDescription("The last commit whose changes were queued.")
    public @Nullable String commit;

    @PrinterColumn(name = "Paths")
    @JsonPropertyDescription("How many files match.")
    public @Nullable Integer paths;

    @JsonPropertyDescription("The work that is left.")
    public @Nullable Queue queue;

    @PrinterColumn(name = "Findings")
    @JsonPropertyDescription("How many findings there are, counting those with one id in one path once.")
    public @Nullable Integer findings;

    @JsonPropertyDescription("How many of them have no issue yet, because of issues.maxOpen or issues.maxIssues.")
    public @Nullable Integer waiting;

    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    @JsonPropertyDescription(
            "The first 10 keys that failed: dead letters, then those being retried, then rejected ones.")
    public List<FailedKey> failures = List.of();

    public record Queue(
            @PrinterColumn(name = "Queued") @JsonPropertyDescription("Keys that wait.")
            int queued,

            @JsonPropertyDescription("Keys that are being worked on.")
            int running,

            @JsonPropertyDescription("Keys that failed maxRetry times.")
            int deadLetter,

            @JsonPropertyDescription("Keys whose last error was not worth a retry.")
            int rejected) {}

    public record FailedKey(
            @JsonPropertyDescription("The path, or another key as it was given.")
            String key,

            @JsonPropertyDescription("DeadLetter, Retrying or Rejected.")
            String state,

            @JsonPropertyDescription("The last error.") String error) {}
}
