package dev.cogwheel.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.crd.generator.annotation.PrinterColumn;
import io.fabric8.kubernetes.model.annotation.StatusReplicas;
import java.util.List;
import org.jspecify.annotations.Nullable;

public final class ModalityModuleStatus extends CommonStatus {
    @PrinterColumn(name = "State")
    @JsonPropertyDescription("The state of the worst worker, or of the pods where no worker runs.")
    public @Nullable State state;

    @JsonPropertyDescription("Where the module answers. The Secret NAME-token holds its token.")
    public @Nullable String endpoint;

    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    @JsonPropertyDescription("Each worker, in the pod where it fares worst.")
    public List<Worker> workers = List.of();

    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    @JsonPropertyDescription("The first 50 bus sessions that it has served, or that have a channel of its modality.")
    public List<String> sessions = List.of();

    @StatusReplicas
    @JsonPropertyDescription("How many pods there are.")
    public @Nullable Integer replicas;

    @PrinterColumn(name = "Serving")
    @JsonPropertyDescription("How many of them take requests.")
    public @Nullable Integer readyReplicas;

    @io.fabric8.kubernetes.model.annotation.LabelSelector
    @JsonPropertyDescription("Selects the pods, for an autoscaler.")
    public @Nullable String selector;

    /** From best to worst. */
    public enum State {
        @JsonProperty("Healthy")
        HEALTHY,
        @JsonProperty("Starting")
        STARTING,
        @JsonProperty("Degraded")
        DEGRADED,
        @JsonProperty("Stopped")
        STOPPED,
        @JsonProperty("Crashed")
        CRASHED
    }

    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Worker(
            @JsonPropertyDescription("Its name in the spec.")
            String name,

            @JsonPropertyDescription("How it fares.") State state,

            @JsonPropertyDescription("Its restarts since its last healthy stretch.")
            int restarts,

            @JsonPropertyDescription("Why it last ended, with the tail of its stderr.") @Nullable
            String lastError) {}
}
