package dev.cogwheel.knowledge;

import dev.cogwheel.text.Text;
import java.util.List;

/**
 * What is ranked and returned as one.
 *
 * @param headings those above it, from the outermost
 */
record Chunk(String module, String file, List<String> headings, String text) {
    private static final int MAX_CAPTION = 200;

    /** The same words under the same headings are the same chunk, whichever module has them. */
    String fingerprint() {
        return Text.sha256(headings + "\n" + text);
    }

    String render(int budget) {
        return caption(budget) + text;
    }

    /** Itself, or its pieces if it could never be returned whole. */
    List<Chunk> within(int budget) {
        int room = budget - caption(budget).length();
        return text.length() <= room
                ? List.of(this)
                : Markdown.pieces(text, room).stream()
                        .map(piece -> new Chunk(module, file, headings, piece))
                        .toList();
    }

    private String caption(int budget) {
        String place = "(" + module + "/" + Text.oneLine(file) + ")";
        String caption = headings.isEmpty() ? place : String.join(" > ", headings) + " " + place;
        return Text.cut("## " + caption, Math.min(MAX_CAPTION, budget / 3)) + "\n\n";
    }
}
