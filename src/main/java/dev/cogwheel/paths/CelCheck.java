package dev.cogwheel.paths;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.CelOptions;
import dev.cel.common.CelValidationException;
import dev.cel.common.types.SimpleType;
import dev.cel.common.values.NullValue;
import dev.cel.compiler.CelCompiler;
import dev.cel.compiler.CelCompilerFactory;
import dev.cel.extensions.CelExtensions;
import dev.cel.parser.CelStandardMacro;
import dev.cel.runtime.CelEvaluationException;
import dev.cel.runtime.CelRuntime;
import dev.cel.runtime.CelRuntimeFactory;
import dev.cogwheel.reconcile.Failure;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;

/** One CEL expression over {@code doc}, {@code path} and {@code content}, within a budget. */
final class CelCheck {
    private static final long MAX_COST = 50_000_000;
    private static final int STEP_COST = 50;
    private static final CelOptions OPTIONS = CelOptions.current()
            .enableHeterogeneousNumericComparisons(true)
            .maxRegexProgramSize(10_000)
            .build();

    /** Left out: replace, join, repeat and format, one call of which can fill the heap. */
    private static final dev.cel.extensions.CelStringExtensions STRINGS = CelExtensions.strings(
            dev.cel.extensions.CelStringExtensions.Function.INDEX_OF,
                    dev.cel.extensions.CelStringExtensions.Function.LOWER_ASCII,
            dev.cel.extensions.CelStringExtensions.Function.UPPER_ASCII,
                    dev.cel.extensions.CelStringExtensions.Function.SPLIT,
            dev.cel.extensions.CelStringExtensions.Function.SUBSTRING,
                    dev.cel.extensions.CelStringExtensions.Function.TRIM);

    private static final CelCompiler COMPILER = CelCompilerFactory.standardCelCompilerBuilder()
            .setOptions(OPTIONS)
            .setStandardMacros(CelStandardMacro.STANDARD_MACROS)
            .addLibraries(STRINGS)
            .addVar("doc", SimpleType.DYN)
            .addVar("path", SimpleType.STRING)
            .addVar("content", SimpleType.STRING)
            .setResultType(SimpleType.BOOL)
            .build();
    private static final CelRuntime RUNTIME = CelRuntimeFactory.standardCelRuntimeBuilder()
            .setOptions(OPTIONS)
            .addLibraries(STRINGS)
            .build();

    private final CelRuntime.Program program;
    private final boolean readsDocuments;

    CelCheck(String field, String expression) {
        try {
            CelAbstractSyntaxTree tree = COMPILER.compile(expression).getAst();
            program = RUNTIME.createProgram(tree);
            readsDocuments = tree.getReferenceMap().values().stream()
                    .anyMatch(reference -> reference.name().equals("doc"));
        } catch (CelValidationException e) {
            var issue = e.getErrors().getFirst();
            throw new Failure.Terminal(
                    "InvalidRule",
                    field + ", line " + Math.max(1, issue.getSourceLocation().getLine()) + ", position "
                            + (Math.max(0, issue.getSourceLocation().getColumn()) + 1) + ": " + issue.getMessage());
        } catch (CelEvaluationException e) {
            throw new Failure.Terminal("InvalidRule", field + ": " + e.getMessage());
        }
    }

    /** An expression that never looks at {@code doc} can check a file that is no YAML or JSON. */
    boolean readsDocuments() {
        return readsDocuments;
    }

    /** Nothing if it holds; otherwise why it could not be judged, or an empty text if it is plainly false. */
    Optional<String> violation(JsonNode document, String path, String content, AtomicLong spent) {
        try {
            Object holds =
                    program.trace(Map.of("doc", value(document), "path", path, "content", content), (_, result) -> {
                        long size = result instanceof String text
                                ? text.length()
                                : result instanceof Collection<?> list ? list.size() : 0;
                        if (spent.addAndGet(STEP_COST + size) > MAX_COST) {
                            throw new IllegalStateException("over budget");
                        }
                    });
            return holds.equals(true)
                    ? Optional.empty()
                    : Optional.of(holds.equals(false) ? "" : "the rule's result is no boolean");
        } catch (CelEvaluationException | IllegalStateException e) {
            return Optional.of(
                    spent.get() > MAX_COST
                            ? "the rule is too costly for this file"
                            : String.valueOf(e.getMessage()).replaceFirst("^evaluation error[^:]*(:\\d+)?: ", ""));
        }
    }

    private static Object value(JsonNode node) {
        if (node.isObject()) {
            Map<String, Object> fields = new LinkedHashMap<>();
            node.forEachEntry((name, field) -> fields.put(name, value(field)));
            return fields;
        }
        if (node.isArray()) {
            return node.valueStream().map(CelCheck::value).toList();
        }
        if (node.isIntegralNumber() && node.canConvertToLong()) {
            return node.asLong();
        }
        if (node.isNumber()) {
            return node.asDouble();
        }
        return node.isBoolean() ? node.asBoolean() : node.isNull() ? NullValue.NULL_VALUE : node.asText();
    }
}
