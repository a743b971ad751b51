package dev.cogwheel.knowledge;

import dev.cogwheel.text.Text;
import java.util.ArrayList;
import java.util.List;

/**
 * A paragraph, a list item, a table or a code fence. Each piece of one that is too long repeats its frame.
 *
 * @param head how many of its first lines are frame: a table's header, or the opening of a fence
 * @param foot what closes a fence, after a line feed
 */
record Block(List<String> lines, int head, String foot) {
    String text() {
        return String.join("\n", lines) + foot;
    }

    /** Pieces of at most {@code limit} characters, cut between lines, or else between words. */
    List<String> split(int limit) {
        String opening = head == 0 ? "" : String.join("\n", lines.subList(0, head)) + "\n";
        int room = limit - opening.length() - foot.length();
        if (room < limit / 4) {
            return new Block(text().lines().toList(), 0, "").split(limit);
        }
        List<String> rows = lines.stream()
                .skip(head)
                .flatMap(line -> wrap(line, room).stream())
                .toList();
        return pack(rows, "\n", room).stream()
                .filter(piece -> !piece.isBlank())
                .map(piece -> opening + piece + foot)
                .toList();
    }

    /** Joins neighbours while they fit. A part past the limit stays alone. */
    static List<String> pack(List<String> parts, String separator, int limit) {
        List<String> packed = new ArrayList<>();
        int start = 0;
        while (start < parts.size()) {
            int length = parts.get(start).length();
            int end = start + 1;
            while (end < parts.size()
                    && length + separator.length() + parts.get(end).length() <= limit) {
                length += separator.length() + parts.get(end++).length();
            }
            packed.add(String.join(separator, parts.subList(start, end)));
            start = end;
        }
        return packed;
    }

    private static List<String> wrap(String line, int limit) {
        List<String> parts = new ArrayList<>();
        int start = 0;
        while (line.length() - start > limit) {
            String most = Text.cut(line.substring(start, start + limit + 1), limit, "");
            int space = most.lastIndexOf(' ');
            parts.add(space > 0 ? most.substring(0, space + 1) : most);
            start += parts.getLast().length();
        }
        parts.add(line.substring(start));
        return parts;
    }
}
