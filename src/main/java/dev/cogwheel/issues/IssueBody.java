package dev.cogwheel.issues;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.text.Text;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A body, split into people's text and Cogwheel's part. That part is the marker, the rendered text, an end mark and the
 * data block. Any of these may be damaged; where the border is then in doubt, text is taken to be people's.
 *
 * @param text Cogwheel's rendered text, where both of its ends are known
 * @param version the version of the marker, or 0 without one
 * @param goForm a data block with no mark of Cogwheel's, so that all text before it is ours
 */
record IssueBody(
        String before,
        Optional<Marker> marker,
        Optional<String> text,
        Optional<ObjectNode> data,
        String after,
        int version,
        boolean goForm) {
    static final String END = "<!--cogwheel:end-->";
    static final String MARK = "<!--cogwheel:";
    static final Pattern BLOCK_OPENING = Pattern.compile("<!--([^\\s/<>]{1,20})" + DataBlock.SUFFIX);

    private static final Pattern ANY_START = Pattern.compile("<!--cogwheel:(?!end-->)[^<>\\n]{0,30000}?-->");
    private static final Pattern BLOCK_REMAINS =
            Pattern.compile("\\s*+<!--[^<>]*+(-->|$)|\\s*+<!--\\s*+\\{[^<>]*?\\n}");

    private record Block(int start, int end, Optional<ObjectNode> data) {}

    static IssueBody parse(String body, String identity) {
        Matcher start = ANY_START.matcher(body);
        boolean started = start.find();
        int textStart = started ? start.end() : 0;
        int endMark = body.indexOf(END, textStart);
        boolean marked = started || endMark >= 0;
        int marksEnd = endMark >= 0 ? endMark + END.length() : textStart;
        Optional<Block> block = marked ? blockAfter(body, marksEnd, endMark >= 0, identity) : lastBlock(body, identity);
        boolean goForm = !marked && block.isPresent();
        int textEnd = goForm ? block.get().start() : endMark >= 0 ? endMark : textStart;
        String between = marked && block.isPresent()
                ? body.substring(marksEnd, block.get().start()).stripTrailing()
                : "";

        Matcher form = Marker.FORM.matcher(started ? start.group() : "");
        int version = form.matches() ? Integer.parseInt(form.group(1)) : 0;
        boolean bounded = goForm || (started && endMark >= 0);
        return new IssueBody(
                body.substring(0, started ? start.start() : goForm ? 0 : textEnd),
                version == 0 ? Optional.empty() : Marker.parse(form.group(2)),
                bounded ? Optional.of(normalised(body.substring(textStart, textEnd))) : Optional.empty(),
                block.flatMap(Block::data),
                between + body.substring(block.map(Block::end).orElse(marksEnd)),
                version,
                goForm);
    }

    /** The block of a marked body. Where it stands in its place, it may have the identity that the set had before. */
    private static Optional<Block> blockAfter(String body, int from, boolean atEndMark, String identity) {
        Matcher opening = BLOCK_OPENING.matcher(body);
        if (opening.find(from)
                && (opening.group(1).equals(identity)
                        || body.substring(from, opening.start()).isBlank())) {
            return Optional.of(block(body, opening.start(), opening.end(), opening.group(1)));
        }
        Matcher remains = BLOCK_REMAINS.matcher(body).region(from, body.length());
        String rest = body.substring(remains.lookingAt() ? remains.end() : from);
        return atEndMark && rest.stripLeading().startsWith(DataBlock.closing(identity))
                ? Optional.of(block(body, from, from, identity))
                : Optional.empty();
    }

    private static Optional<Block> lastBlock(String body, String identity) {
        int start = body.lastIndexOf(DataBlock.opening(identity));
        return start < 0
                ? Optional.empty()
                : Optional.of(
                        block(body, start, start + DataBlock.opening(identity).length(), identity));
    }

    private static Block block(String body, int start, int inside, String identity) {
        int closing = body.indexOf(DataBlock.closing(identity), inside);
        if (closing >= 0) {
            return new Block(
                    start,
                    closing + DataBlock.closing(identity).length(),
                    DataBlock.read(body.substring(inside, closing)));
        }
        Matcher remains = BLOCK_REMAINS.matcher(body).region(inside, body.length());
        // A comment that never ends has swallowed whatever people wrote below it.
        boolean delimited = remains.lookingAt() && !"".equals(remains.group(1));
        return new Block(
                start,
                delimited ? remains.end() : inside,
                delimited ? DataBlock.read(remains.group()) : Optional.empty());
    }

    /** Line ends and outer white space change in a browser, and mean nothing. */
    static String normalised(String text) {
        return Text.unixLines(text).strip();
    }

    /** Where the border was lost, takes a copy of our own text out of people's, so that it does not stand twice. */
    IssueBody without(String ours) {
        if (text.isPresent() || ours.isEmpty()) {
            return this;
        }
        String crlf = ours.replace("\n", "\r\n");
        String above = before.stripTrailing();
        String below = after.stripLeading();
        for (String copy : List.of(ours, crlf)) {
            if (above.equals(copy) || above.endsWith("\n" + copy)) {
                return new IssueBody(
                        above.substring(0, above.length() - copy.length()), marker, text, data, after, version, goForm);
            }
            if (below.equals(copy) || below.startsWith(copy + "\n") || below.startsWith(copy + "\r")) {
                return new IssueBody(before, marker, text, data, below.substring(copy.length()), version, goForm);
            }
        }
        return this;
    }

    /** The whole body, with this as Cogwheel's part. */
    String around(Marker newMarker, String newText, String block) {
        String above = before.isEmpty() || before.endsWith("\n") ? before : before + "\n\n";
        String below = after.isEmpty() || after.startsWith("\n") || after.startsWith("\r") ? after : "\n\n" + after;
        return above + newMarker.text() + "\n" + newText + "\n\n" + END + (block.isEmpty() ? "" : "\n" + block) + below;
    }
}
