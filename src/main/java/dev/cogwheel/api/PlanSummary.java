package dev.cogwheel.api;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import java.util.List;
import org.jspecify.annotations.Nullable;

public record PlanSummary(
        @JsonPropertyDescription("How many things are to be created.")
        int creates,

        @JsonPropertyDescription("How many are to be updated.")
        int updates,

        @JsonPropertyDescription("How many are to be deleted. An issue is deleted by closing it.")
        int deletes,

        @JsonPropertyDescription("How many are left alone on purpose.")
        int skipped,

        @JsonPropertyDescription("The first 20 actions.") List<PlannedAction> actions) {

    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    public record PlannedAction(
            @JsonPropertyDescription("create, update, delete or skip.")
            String action,

            @JsonPropertyDescription("What is acted on.") String name,

            @JsonPropertyDescription("The action, for people.")
            String description,

            @JsonPropertyDescription("Why the last attempt failed.") @Nullable
            String error,

            @JsonPropertyDescription("The first 10 fields that change.")
            List<FieldChange> changes) {
        public PlannedAction {
            changes = requireNonNullElse(changes, List.of());
        }
    }

    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record FieldChange(
            @JsonPropertyDescription("create, update or delete.")
            String type,

            @JsonPropertyDescription("The field, with dots between the steps.")
            String path,

            @JsonPropertyDescription("The old value, cut to 200 characters.") @Nullable
            String from,

            @JsonPropertyDescription("The new value, cut to 200 characters.") @Nullable
            String to) {}
}
