package dev.cogwheel.mcp.clients;

import com.fasterxml.jackson.core.JsonPointer;
import java.util.Map;
import java.util.Optional;
import java.util.SequencedMap;

/**
 * Where a value stands in a text.
 *
 * @param label where its key begins, or the value itself if it has none
 * @param bracketed whether it is a collection in brackets or braces
 * @param children by key or by index, in order
 */
record Span(int label, int start, int end, boolean bracketed, SequencedMap<String, Span> children) {
    Optional<Span> find(JsonPointer pointer) {
        return pointer.matches()
                ? Optional.of(this)
                : Optional.ofNullable(children.get(pointer.getMatchingProperty()))
                        .flatMap(child -> child.find(pointer.tail()));
    }

    Span parentOf(JsonPointer pointer) {
        return find(pointer.head()).orElseThrow(Syntax::unsafe);
    }

    Optional<Span> last() {
        return Optional.ofNullable(children.lastEntry()).map(Map.Entry::getValue);
    }
}
