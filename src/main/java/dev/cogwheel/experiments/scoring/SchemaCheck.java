package dev.cogwheel.experiments.scoring;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.google.re2j.Pattern;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import com.networknt.schema.regex.RegularExpressionFactory;
import dev.cogwheel.experiments.agent.Answer;
import dev.cogwheel.reconcile.Failure;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks that the last reply is JSON that fits a schema. */
final class SchemaCheck implements Check {
    private static final SpecificationVersion DEFAULT_DRAFT = SpecificationVersion.DRAFT_2020_12;

    /** The drafts' own schemas, which the library reads from its jar. */
    private static final Pattern BUNDLED =
            Pattern.compile("https?://json-schema\\.org/draft(-0[467]|/2019-09|/2020-12)/(schema|meta/[a-z-]+)#?");

    private static final SchemaRegistry DRAFTS = registry(expression -> {
        Pattern pattern = Pattern.compile(expression);
        return text -> pattern.matcher(text).find();
    });

    private final Schema schema;

    private SchemaCheck(Schema schema) {
        this.schema = schema;
    }

    static Check parse(Setting setting) {
        JsonNode json = setting.value();
        if (!json.isObject()) {
            throw setting.invalid("must be a JSON Schema as an object, such as {type: object}");
        }
        // The library skips much that is malformed, which would weaken the check unseen.
        SpecificationVersion draft = SpecificationVersion.fromSchemaNode(json).orElse(DEFAULT_DRAFT);
        List<String> mistakes = mistakes(DRAFTS.getSchema(SchemaLocation.of(draft.getDialectId())), json);
        if (!mistakes.isEmpty()) {
            throw setting.invalid("is not a JSON Schema; correct " + mistakes.getFirst());
        }
        try {
            // A registry of its own, so that one rubric's $id means nothing to another.
            Schema schema = registry(expression -> {
                        Pattern pattern = setting.pattern(expression);
                        return text -> pattern.matcher(text).find();
                    })
                    .getSchema(json);
            schema.initializeValidators();
            schema.validate(NullNode.getInstance());
            return new SchemaCheck(schema);
        } catch (RuntimeException e) {
            throw unusable(setting, e);
        } catch (StackOverflowError e) {
            throw setting.invalid("refers to itself without end; remove the circular $ref");
        }
    }

    @Override
    public Stream<String> failures(Answer answer) {
        return Json.read(answer.content())
                .or(() -> fenced(answer.content()).flatMap(Json::read))
                .map(this::misfits)
                .orElse(List.of("content is not JSON"))
                .stream()
                .map(failure -> "json_schema: " + failure);
    }

    private List<String> misfits(JsonNode json) {
        try {
            return mistakes(schema, json);
        } catch (StackOverflowError e) {
            return List.of("content is nested too deeply, or the schema has a circular $ref");
        } catch (NumberFormatException e) {
            return List.of("content has a number that is out of range");
        }
    }

    private static List<String> mistakes(Schema schema, JsonNode json) {
        return schema.validate(json).stream()
                .map(error -> {
                    String place = error.getInstanceLocation().toString();
                    return (place.isEmpty() ? "" : place + ": ") + error.getMessage();
                })
                .toList();
    }

    /** What the only Markdown fence holds. Prose may stand around it. */
    private static Optional<String> fenced(String content) {
        List<String> lines = content.lines().toList();
        int[] fences = IntStream.range(0, lines.size())
                .filter(line -> lines.get(line).stripLeading().startsWith("```"))
                .toArray();
        return fences.length == 2
                ? Optional.of(String.join("\n", lines.subList(fences[0] + 1, fences[1])))
                : Optional.empty();
    }

    private static Failure unusable(Setting setting, RuntimeException e) {
        for (Throwable cause = e; cause != null; cause = cause.getCause()) {
            if (cause instanceof Failure failure) {
                return failure;
            }
        }
        return setting.invalid("cannot be used; $schema must name a standard draft, and each $ref must point into the"
                + " schema itself, such as #/$defs/name: " + e.getMessage());
    }

    private static SchemaRegistry registry(RegularExpressionFactory expressions) {
        return SchemaRegistry.withDefaultDialect(
                DEFAULT_DRAFT,
                registry -> registry.schemaLoader(loader ->
                                loader.fetchRemoteResources(false).allow(iri -> BUNDLED.matches(iri.toString())))
                        .schemaRegistryConfig(SchemaRegistryConfig.builder()
                                .regularExpressionFactory(expressions)
                                .locale(Locale.ENGLISH)
                                .build()));
    }
}
