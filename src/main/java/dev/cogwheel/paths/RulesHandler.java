package dev.cogwheel.paths;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import dev.cogwheel.api.HandlerSpec;
import dev.cogwheel.reconcile.Expressions;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.text.Documents;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;

/** Checks files against rules. Its findings depend on nothing but the content and the rules. */
final class RulesHandler implements Handler {
    private static final int MAX_MATCHES = 1000;
    static final String UNREADABLE = "unreadable";

    private sealed interface Check {}

    private record Present(Pattern pattern) implements Check {}

    private record Absent(Pattern pattern) implements Check {}

    private record Holds(CelCheck expression) implements Check {}

    private record Rule(String id, String message, Check check) {}

    private final List<Rule> rules = new ArrayList<>();

    RulesHandler(List<HandlerSpec.Rule> specs) {
        for (HandlerSpec.Rule spec : specs) {
            rules.add(compile("spec.handler.rules[" + rules.size() + "]", spec));
        }
    }

    private static Rule compile(String field, HandlerSpec.Rule spec) {
        List<Rule> given = new ArrayList<>();
        BiConsumer<String, Check> add = (fallback, check) ->
                given.add(new Rule(spec.id(), requireNonNullElse(spec.message(), fallback), check));
        if (spec.mustMatch() != null) {
            add.accept(
                    "It must match " + spec.mustMatch(),
                    new Present(Expressions.compile(field + ".mustMatch", spec.mustMatch(), Pattern.MULTILINE)));
        }
        if (spec.mustNotMatch() != null) {
            add.accept(
                    "It must not match " + spec.mustNotMatch(),
                    new Absent(Expressions.compile(field + ".mustNotMatch", spec.mustNotMatch(), Pattern.MULTILINE)));
        }
        if (spec.cel() != null) {
            add.accept("It must satisfy " + spec.cel(), new Holds(new CelCheck(field + ".cel", spec.cel())));
        }
        if (given.size() != 1) {
            throw new Failure.Terminal("InvalidRule", field + ": " + HandlerSpec.ONE_CHECK);
        }
        return given.getFirst();
    }

    @Override
    public Result handle(Work work) {
        List<ObjectNode> findings = new ArrayList<>();
        work.files().stream()
                .filter(Work.File::regular)
                .forEach(file -> check(file.path(), file.content().get())
                        .forEach(finding -> findings.add(finding.put("file", file.path()))));
        return Result.found(findings);
    }

    List<ObjectNode> check(String path, byte[] bytes) {
        String content;
        try {
            content = Text.decode(bytes);
        } catch (UnreadableException e) {
            return List.of(finding(UNREADABLE, "The file cannot be read: " + e.getMessage(), 0));
        }
        List<ObjectNode> findings = new ArrayList<>();
        boolean parsed = rules.stream()
                .anyMatch(rule -> rule.check() instanceof Holds(CelCheck expression) && expression.readsDocuments());
        List<Documents.Placed> documents = parsed ? documents(content, findings) : List.of();
        for (Rule rule : rules) {
            switch (rule.check()) {
                case Present(Pattern pattern) -> {
                    if (!pattern.matcher(content).find()) {
                        findings.add(finding(rule.id(), rule.message(), 0));
                    }
                }
                case Absent(Pattern pattern) ->
                    lines(pattern.matcher(content), content)
                            .forEach(line -> findings.add(finding(rule.id(), rule.message(), line)));
                case Holds(CelCheck expression) -> {
                    AtomicLong spent = new AtomicLong();
                    for (Documents.Placed document : expression.readsDocuments() ? documents : wholeFile()) {
                        expression
                                .violation(document.tree(), path, content, spent)
                                .ifPresent(why -> findings.add(finding(
                                        rule.id(),
                                        rule.message() + (why.isEmpty() ? "" : " (" + Text.cut(why, 200) + ")"),
                                        document.line())));
                    }
                }
            }
        }
        return findings;
    }

    /** An empty file is checked as one empty document, so that emptying a file does not satisfy its rules. */
    private static List<Documents.Placed> documents(String content, List<ObjectNode> findings) {
        try {
            List<Documents.Placed> documents = Documents.readPlaced(content, Documents.Dialect.DATA);
            return documents.isEmpty() ? wholeFile() : documents;
        } catch (UnreadableException e) {
            Matcher line = Pattern.compile("^line (\\d+)").matcher(String.valueOf(e.getMessage()));
            findings.add(finding(
                    UNREADABLE,
                    "The file is not YAML or JSON: " + e.getMessage(),
                    line.find() ? Integer.parseInt(line.group(1)) : 0));
            return List.of();
        }
    }

    private static List<Documents.Placed> wholeFile() {
        return List.of(new Documents.Placed(JsonNodeFactory.instance.objectNode(), 0));
    }

    private static SortedSet<Integer> lines(Matcher matches, String content) {
        SortedSet<Integer> lines = new TreeSet<>();
        int line = 1;
        int counted = 0;
        for (int found = 0; found < MAX_MATCHES && matches.find(); found++) {
            for (; counted < matches.start(); counted++) {
                line += content.charAt(counted) == '\n' ? 1 : 0;
            }
            lines.add(line);
        }
        return lines;
    }

    /** It never quotes the match, which may be the very secret that the rule looks for. */
    private static ObjectNode finding(String id, String message, int line) {
        return JsonNodeFactory.instance
                .objectNode()
                .put("id", id)
                .put("message", message)
                .put("line", line > 0 ? Integer.valueOf(line) : null);
    }
}
