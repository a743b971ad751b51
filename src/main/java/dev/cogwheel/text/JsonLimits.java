package dev.cogwheel.text;

import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;

/** Bounds the tree that others' JSON becomes. Its length does not: the three bytes {@code {},} take 80 of the heap. */
public final class JsonLimits {
    static final int MAX_DEPTH = 100;
    private static final int MAX_TOKENS = 1_000_000;

    private JsonLimits() {}

    public static JsonFactoryBuilder factory() {
        return factory(MAX_TOKENS);
    }

    public static JsonFactoryBuilder factory(int tokens) {
        return new JsonFactoryBuilder()
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(MAX_DEPTH)
                        .maxTokenCount(tokens)
                        .build());
    }

    /** What is wrong, or which limit was passed, without the parser's words about itself. */
    public static String complaint(JsonProcessingException e) {
        return Text.cut(e.getOriginalMessage().replaceAll("(?s) \\(start marker.*|, from `.*`", ""), 200);
    }
}
