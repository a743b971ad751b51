package dev.cogwheel.issues;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import com.github.jknack.handlebars.Context;
import com.github.jknack.handlebars.EscapingStrategy;
import com.github.jknack.handlebars.Handlebars;
import com.github.jknack.handlebars.HandlebarsException;
import com.github.jknack.handlebars.Helper;
import com.github.jknack.handlebars.HelperRegistry;
import com.github.jknack.handlebars.Options;
import com.github.jknack.handlebars.Template;
import com.github.jknack.handlebars.context.MapValueResolver;
import com.github.jknack.handlebars.helper.DefaultHelperRegistry;
import com.github.jknack.handlebars.helper.EachHelper;
import com.github.jknack.handlebars.helper.IfHelper;
import com.github.jknack.handlebars.helper.UnlessHelper;
import com.github.jknack.handlebars.helper.WithHelper;
import dev.cogwheel.text.GoJson;
import dev.cogwheel.text.Text;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Handlebars over an item's JSON alone: no Java members, no files, no missing field and no endless output. */
final class Templates {
    private static final int MAX_BLOCKS = 100;
    private static final long MAX_WORK = 8 << 20;
    private static final Pattern TAG = Pattern.compile("\\{\\{[^{}]*+}}");
    private static final Pattern GO_DOT = Pattern.compile("(?<=[{\\s~])\\.(?=[\\pL_])");
    private static final Pattern UNSUPPORTED = Pattern.compile("(?<!\\\\)\\{\\{~?\\s*(#?\\s*[>*]|=)");
    private static final Pattern NESTING = Pattern.compile("\\{\\{~?\\s*([#^]|else\\s+\\w)");
    private static final ScopedValue<Rendering> CURRENT = ScopedValue.newInstance();

    private final Handlebars handlebars = new Handlebars()
            .with(new FewHelpers())
            .with(EscapingStrategy.NOOP)
            .prettyPrint(true)
            .with((com.github.jknack.handlebars.Formatter)
                    (value, _) -> CURRENT.get().print(value));
    private final LoadingCache<String, Template> compiled =
            Caffeine.newBuilder().maximumSize(500).build(this::compile);

    /** A mistake in a template, or in its fit to an item. */
    @SuppressWarnings("serial")
    static final class Mistake extends RuntimeException {
        Mistake(String message) {
            super(message);
        }
    }

    void check(String template) {
        var _ = compiled.get(template);
    }

    /** Each value of the item passes through {@code escape} as it is printed. */
    String render(String template, JsonNode item, UnaryOperator<String> escape) {
        Template parsed = compiled.get(template);
        Context context = Context.newBuilder(plain(item))
                .resolver(MapValueResolver.INSTANCE)
                .build();
        try {
            return ScopedValue.where(CURRENT, new Rendering(escape, template.length()))
                    .call(() -> parsed.apply(context));
        } catch (HandlebarsException | IOException e) {
            throw mistake(e);
        }
    }

    private Template compile(String template) {
        if (UNSUPPORTED.matcher(template).find()) {
            throw new Mistake("partials, decorators and other delimiters are not supported");
        }
        if (NESTING.matcher(template).results().count() > MAX_BLOCKS
                || TAG.matcher(template).results().anyMatch(tag -> tag.group().length() > 500)) {
            throw new Mistake("a template may have " + MAX_BLOCKS + " blocks, and 500 characters in a tag");
        }
        try {
            return handlebars.compileInline(TAG.matcher(template)
                    .replaceAll(tag ->
                            Matcher.quoteReplacement(GO_DOT.matcher(tag.group()).replaceAll(""))));
        } catch (HandlebarsException | IOException e) {
            throw mistake(e);
        }
    }

    private static Mistake mistake(Exception e) {
        for (Throwable cause = e; cause != null; cause = cause.getCause()) {
            if (cause instanceof Mistake ours) {
                return ours;
            }
        }
        String first = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
        return new Mistake(Text.cut(first.replaceFirst("^inline@\\w+:(\\d+):(\\d+): ", "line $1, column $2: "), 200));
    }

    /** Maps, lists and scalars. A null is there and empty, which is not the same as missing. */
    private static Object plain(JsonNode node) {
        if (node.isObject()) {
            Map<String, Object> fields = new TreeMap<>();
            node.forEachEntry((name, value) -> fields.put(name, plain(value)));
            return fields;
        }
        if (node.isArray()) {
            return node.valueStream().map(Templates::plain).toList();
        }
        if (node.isBoolean()) {
            return node.booleanValue();
        }
        return node.isNull() ? "" : node.isNumber() && node.doubleValue() == 0 ? BigDecimal.ZERO : GoJson.scalar(node);
    }

    /** One use of a template, which may do only so much work. */
    private static final class Rendering {
        private final UnaryOperator<String> escape;
        private final int templateLength;
        private long work;

        Rendering(UnaryOperator<String> escape, int templateLength) {
            this.escape = escape;
            this.templateLength = templateLength;
        }

        String print(Object value) {
            String text = value instanceof List<?> list
                    ? list.stream().map(String::valueOf).collect(joining(", "))
                    : String.valueOf(value);
            spend(text.length());
            return escape.apply(text);
        }

        void repeat(int times) {
            spend((long) times * templateLength);
        }

        private void spend(long characters) {
            work += characters;
            if (work > MAX_WORK) {
                throw new Mistake("it expands past the limit of 8 MiB; loop over less");
            }
        }
    }

    /** The library's other helpers read files and log, and would hide fields called {@code block} or {@code log}. */
    private static final class FewHelpers extends DefaultHelperRegistry {
        @Override
        @SuppressWarnings("unchecked")
        public <C> @Nullable Helper<C> helper(String name) {
            Helper<Object> helper = switch (name) {
                case "if" -> IfHelper.INSTANCE;
                case "unless" -> UnlessHelper.INSTANCE;
                case "with" -> (value, options) -> WithHelper.INSTANCE.apply(present(value), options);
                case "each" -> FewHelpers::each;
                case HelperRegistry.HELPER_MISSING ->
                    (_, options) -> {
                        // A section over a missing field arrives under the name of the helper that stands in for it.
                        throw options.helperName.equals("with")
                                ? missingInBlock()
                                : new Mistake("it has no field " + options.helperName
                                        + "; add the field, or guard it with {{#if " + options.helperName + "}}");
                    };
                default -> null;
            };
            return (Helper<C>) helper;
        }

        private static Object each(@Nullable Object value, Options options) throws IOException {
            CURRENT.get()
                    .repeat(
                            value instanceof Collection<?> list
                                    ? list.size()
                                    : value instanceof Map<?, ?> map ? map.size() : 0);
            Object entries = present(value);
            // Over anything else the library would list Java's members.
            return EachHelper.INSTANCE.apply(
                    entries instanceof Collection || entries instanceof Map ? entries : List.of(), options);
        }

        private static Object present(@Nullable Object value) {
            if (value == null) {
                throw missingInBlock();
            }
            return value;
        }

        private static Mistake missingInBlock() {
            return new Mistake("it lacks the field that a block names; add the field, or guard the block with {{#if}}");
        }
    }
}
