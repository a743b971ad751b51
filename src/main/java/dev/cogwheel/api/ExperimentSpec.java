package dev.cogwheel.api;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

@JsonInclude(JsonInclude.Include.NON_NULL)
@ValidationRule(
        value = "has(self.source) != (has(self.tasks) && size(self.tasks) > 0)",
        message = ExperimentSpec.ONE_SOURCE)
public record ExperimentSpec(
        boolean suspend,
        boolean dryRun,

        @ValidationRule(value = Durations.RULE, message = Durations.CURE)
        String interval,

        List<Dependency> dependsOn,
        int wave,

        @Required @JsonPropertyDescription("The model under test.")
        ModelTarget target,

        @JsonPropertyDescription("The model that grades the rubric key judge.") @Nullable
        ModelTarget judge,

        @Size(max = 16) @JsonPropertyDescription("MCP servers whose tools the model may call.")
        List<ToolServer> tools,

        @Default("8") @Min(1) @Max(100) @JsonPropertyDescription("The most requests to the model in one trial.")
        Integer maxTurns,

        @Size(max = 50) @JsonPropertyDescription("The first axis.")
        List<SystemPrompt> systemPrompts,

        @Size(max = 50) @JsonPropertyDescription("The second axis.")
        List<ToolDescription> toolDescriptions,

        @Size(max = 20) @JsonPropertyDescription("The third axis: names that replace target.model.")
        List<@Size(min = 1, max = 200) String> models,

        @Size(max = 5000) @JsonPropertyDescription("What the model is asked, and how it is judged.")
        List<Task> tasks,

        @Size(max = 50) @JsonPropertyDescription("Runs only the tasks that have one of these tags.")
        List<String> taskTags,

        @JsonPropertyDescription("Reads the prompts, tool descriptions and tasks from cogdocs in Git.") @Nullable
        CogdocSource source,

        @Size(max = 500)
        @JsonPropertyDescription(
                "The variant that the others are compared with, as ids joined by +. Default: the first of each axis.")
        String baselineVariant,

        @Size(max = 100)
        @JsonPropertyDescription("The run that later ones are compared with. Default: the first complete run.")
        String baselineRun,

        @Default("false")
        @JsonPropertyDescription("Makes it a regression too when a variant trails the baseline variant.")
        boolean gateVariants,

        @Default("1") @Min(1) @Max(100) @JsonPropertyDescription("How often each cell is tried.")
        Integer repeats,

        @Default("8") @Min(1) @Max(256) @JsonPropertyDescription("How many trials run at once.")
        Integer concurrency,

        @Default("true") @JsonPropertyDescription("With false, it runs only on request.")
        Boolean autoReconcile,

        @Size(max = 32)
        @ValidationRule(value = "self == '' || (" + Durations.RULE + ")", message = Durations.CURE)
        @JsonPropertyDescription("Runs everything again after this time, such as 168h, to catch a model that drifts.")
        String refreshAfter,

        @JsonPropertyDescription("What one run may spend.") Budget budget,

        @JsonPropertyDescription("Runs the trials in pods, and not in the operator.") @Nullable
        Runner runner,

        @ValidationRule(value = "has(self.github)", message = "give issues.github, the repository for the issues")
        @JsonPropertyDescription("Settings for the IssueSet that confirmed regressions become.")
        @Nullable
        IssueSettings issues)
        implements CommonSpec {

    public static final String ONE_SOURCE = "give tasks or source, not both";
    public static final String ONE_QUESTION = "give exactly one of prompt and input";

    public ExperimentSpec {
        interval = requireNonNullElse(interval, DEFAULT_INTERVAL);
        dependsOn = requireNonNullElse(dependsOn, List.of());
        tools = requireNonNullElse(tools, List.of());
        maxTurns = requireNonNullElse(maxTurns, 8);
        systemPrompts = requireNonNullElse(systemPrompts, List.of());
        toolDescriptions = requireNonNullElse(toolDescriptions, List.of());
        models = requireNonNullElse(models, List.of());
        tasks = requireNonNullElse(tasks, List.of());
        taskTags = requireNonNullElse(taskTags, List.of());
        baselineVariant = requireNonNullElse(baselineVariant, "");
        baselineRun = requireNonNullElse(baselineRun, "");
        repeats = requireNonNullElse(repeats, 1);
        concurrency = requireNonNullElse(concurrency, 8);
        autoReconcile = requireNonNullElse(autoReconcile, true);
        refreshAfter = requireNonNullElse(refreshAfter, "");
        budget = requireNonNullElse(budget, new Budget(10_000, 0));
    }

    public record SystemPrompt(
            @Required @Size(min = 1, max = 100) @JsonPropertyDescription("Its part of a variant's key.")
            String id,

            @Required @JsonPropertyDescription("The prompt.")
            String content) {}

    public record ToolDescription(
            @Required @Size(min = 1, max = 100) @JsonPropertyDescription("Its part of a variant's key.")
            String id,

            @JsonPropertyDescription("For each tool's name, the description that replaces the server's.")
            Map<String, String> overrides) {
        public ToolDescription {
            overrides = new TreeMap<>(requireNonNullElse(overrides, Map.of()));
        }
    }

    @JsonInclude(JsonInclude.Include.NON_NULL)
    @ValidationRule(value = "has(self.prompt) != has(self.input)", message = ONE_QUESTION)
    public record Task(
            @Required @Size(min = 1, max = 100) @JsonPropertyDescription("Pairs the task with itself in other runs.")
            String id,

            @Size(min = 1) @JsonPropertyDescription("What the user says.") @Nullable
            String prompt,

            @JsonPropertyDescription("Instead of a prompt: bytes that a ModalityModule turns into one.") @Nullable
            Input input,

            @Min(1) @Max(1_000_000) @JsonPropertyDescription("The limit on each reply. Default: 1024.")
            Integer maxTokens,

            @Size(max = 20) @JsonPropertyDescription("For taskTags.")
            List<String> tags,
            // Free-form, because an API server silently drops a mistyped field, which would weaken the test unseen.
            @Required
            @JsonPropertyDescription(
                    "Checks that must all hold. Lists: expectedTools, expectedToolsAnyOf, forbiddenTools, firstToolOneOf, contentContains, contentMustNotContain, contentContainsCi, contentMustNotContainCi, contentContainsAnyOfCi. Texts: contentEquals, contentMatches, maxLatency, judge. Objects: jsonSchema, expectedToolArguments. Any other key is refused.")
            ObjectNode rubric) {
        public Task {
            maxTokens = requireNonNullElse(maxTokens, 1024);
            tags = requireNonNullElse(tags, List.of());
        }
    }

    public record Input(
            @Required
            @Size(max = 253)
            @Pattern(Names.OBJECT_NAME)
            @JsonPropertyDescription("A ModalityModule in this namespace.")
            String module,

            @Required @JsonPropertyDescription("The entry that holds the bytes.")
            ConfigMapKeyRef configMapKeyRef,

            @Size(max = 200)
            @Pattern("^[A-Za-z0-9_.+-]+/[A-Za-z0-9_.+-]+( *;[ -~]*)?$")
            @JsonPropertyDescription("Such as audio/pcm;rate=16000. Default: by the key's extension.")
            @Nullable
            String mediaType) {}

    public record Budget(
            @Default("10000")
            @Min(1)
            @Max(20_000)
            @JsonPropertyDescription("The most trials in a run, repeats included.")
            Integer maxTrials,

            @Default("0") @JsonPropertyDescription("A run stops once it has used this many tokens. 0 is no limit.")
            int maxTokens) {
        public Budget {
            maxTrials = requireNonNullElse(maxTrials, 10_000);
        }
    }

    public record Runner(
            @Required @Min(1) @Max(100) @JsonPropertyDescription("How many pods share the trials and the concurrency.")
            int pods,

            @JsonPropertyDescription("Each pod's requests and limits.") @Nullable
            ComputeResources resources,

            @Size(max = 16) @JsonPropertyDescription("Secrets for pulling Cogwheel's image.")
            List<SecretRef> imagePullSecrets) {
        public Runner {
            imagePullSecrets = requireNonNullElse(imagePullSecrets, List.of());
        }
    }
}
