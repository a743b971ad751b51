package dev.cogwheel.knowledge;

import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.commonmark.ext.gfm.tables.TableBlock;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.HtmlBlock;
import org.commonmark.node.ListBlock;
import org.commonmark.node.ListItem;
import org.commonmark.node.Node;
import org.commonmark.node.ThematicBreak;
import org.commonmark.parser.IncludeSourceSpans;
import org.commonmark.parser.Parser;

/** Cuts Markdown into chunks at its headings and between its blocks. Their text stays as it was written. */
final class Markdown {
    /** Neighbouring blocks share a chunk up to this length. */
    static final int USUAL = 1_500;

    /** One block stays whole up to this length, which the default budget has room for. */
    static final int WHOLE = 5_700;

    private static final String GAP = "\n\n";
    private static final int MAX_NESTING = 20;
    private static final int MAX_HEADING = 200;
    private static final Pattern FRONT_MATTER =
            Pattern.compile("(?s)\\A\\s*+---[ \t]*\n[\\w-]+:.*?\n---[ \t]*(\n|\\z)");
    private static final Pattern COMMENTS = Pattern.compile("(?s)(?>\\s*<!--.*?-->)++\\s*");
    private static final Parser PARSER = Parser.builder()
            .extensions(List.of(TablesExtension.create()))
            .includeSourceSpans(IncludeSourceSpans.BLOCKS)
            .maxOpenBlockParsers(MAX_NESTING)
            // Only blocks matter here, so emphasis and links are not parsed.
            .inlineParserFactory(
                    _ -> (source, node) -> node.appendChild(new org.commonmark.node.Text(source.getContent())))
            .build();

    private final List<String> lines;
    private final List<Node> nodes;

    private Markdown(String text) {
        lines = text.lines().toList();
        nodes = children(PARSER.parse(text));
    }

    static List<Chunk> chunks(String module, String file, String text) {
        if (text.lines().count() > Limits.FILE_LINES) {
            throw new UnreadableException(
                    file + " has more than the limit of " + Limits.FILE_LINES + " lines; split it");
        }
        Markdown page;
        try {
            page = new Markdown(FRONT_MATTER.matcher(text).replaceFirst(""));
        } catch (IllegalArgumentException e) {
            throw new UnreadableException(file + ": " + e.getMessage());
        }
        List<Chunk> chunks = new ArrayList<>();
        NavigableMap<Integer, String> headings = new TreeMap<>();
        List<Node> section = new ArrayList<>();
        Runnable endSection = () -> {
            List<String> above = List.copyOf(headings.values());
            page.cut(section, USUAL, WHOLE).forEach(piece -> chunks.add(new Chunk(module, file, above, piece)));
            section.clear();
        };
        for (Node node : page.nodes) {
            if (node instanceof Heading heading) {
                endSection.run();
                headings.tailMap(heading.getLevel(), true).clear();
                if (heading.getFirstChild() instanceof org.commonmark.node.Text words) {
                    headings.put(heading.getLevel(), Text.cut(Text.oneLine(words.getLiteral()), MAX_HEADING));
                }
            } else if (!(node instanceof ThematicBreak) && !isComment(node)) {
                section.add(node);
            }
        }
        endSection.run();
        return chunks;
    }

    /** A chunk's text in pieces of at most {@code limit} characters. */
    static List<String> pieces(String text, int limit) {
        Markdown chunk = new Markdown(text);
        return chunk.cut(chunk.nodes, limit, limit);
    }

    private List<String> cut(List<Node> section, int usual, int whole) {
        List<String> parts = new ArrayList<>();
        for (Node node : section) {
            for (String part : parts(node, usual, whole)) {
                // "Run this:" says nothing without what follows it.
                boolean led = !parts.isEmpty()
                        && parts.getLast().endsWith(":")
                        && parts.getLast().length() + GAP.length() + part.length() <= whole;
                parts.add(led ? parts.removeLast() + GAP + part : part);
            }
        }
        return Block.pack(parts, GAP, usual);
    }

    private List<String> parts(Node node, int usual, int whole) {
        if (node.getSourceSpans().isEmpty()) {
            return List.of();
        }
        Block block = block(node);
        String text = block.text();
        if (text.length() <= (node instanceof ListBlock ? usual : whole)) {
            return List.of(text);
        }
        return node instanceof ListBlock || node instanceof ListItem
                ? cut(children(node), usual, whole)
                : block.split(usual);
    }

    private Block block(Node node) {
        int first = node.getSourceSpans().getFirst().getLineIndex();
        List<String> own = lines.subList(
                first, Math.min(lines.size(), node.getSourceSpans().getLast().getLineIndex() + 1));
        return switch (node) {
            case TableBlock _ -> new Block(own, Math.min(2, own.size()), "");
            // A fence that was left open is closed, or it would swallow the chunks after it.
            case FencedCodeBlock fence
            when fence.getClosingFenceLength() == null -> {
                String indent = " ".repeat(node.getSourceSpans().getFirst().getColumnIndex());
                String marks =
                        fence.getFenceCharacter().repeat(Objects.requireNonNullElse(fence.getOpeningFenceLength(), 3));
                yield new Block(own, 1, "\n" + indent + marks);
            }
            case FencedCodeBlock _
            when own.size() > 1 -> new Block(own.subList(0, own.size() - 1), 1, "\n" + own.getLast());
            default -> new Block(own, 0, "");
        };
    }

    private static boolean isComment(Node node) {
        return node instanceof HtmlBlock html
                && COMMENTS.matcher(html.getLiteral()).matches();
    }

    private static List<Node> children(Node parent) {
        return Stream.iterate(parent.getFirstChild(), Objects::nonNull, Node::getNext)
                .toList();
    }
}
