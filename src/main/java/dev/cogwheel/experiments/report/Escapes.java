package dev.cogwheel.experiments.report;

import dev.cogwheel.text.Text;
import java.util.Locale;

/** Makes text from a model, a tool or a file inert. */
final class Escapes {
    private Escapes() {}

    /** One line for a terminal. */
    static String line(String text) {
        return Text.oneLine(visible(text));
    }

    /** For the text or a quoted attribute of XML or HTML. */
    static String markup(String text) {
        return visible(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    /** Spells out what steers a terminal, reorders text or is not allowed in XML. */
    private static String visible(String text) {
        StringBuilder out = new StringBuilder(text.length());
        Text.unixLines(text).codePoints().forEach(point -> {
            if (isUnsafe(point)) {
                out.append(String.format(Locale.ROOT, "\\u%04x", point));
            } else {
                out.appendCodePoint(point);
            }
        });
        return out.toString();
    }

    private static boolean isUnsafe(int point) {
        boolean reorders = (point >= 0x202a && point <= 0x202e) || (point >= 0x2066 && point <= 0x2069);
        return (Character.isISOControl(point) && point != '\n' && point != '\t')
                || Character.getType(point) == Character.SURROGATE
                || point == 0xfffe
                || point == 0xffff
                || reorders;
    }
}
