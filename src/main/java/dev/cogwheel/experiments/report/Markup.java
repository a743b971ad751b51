package dev.cogwheel.experiments.report;

/** Writes XML or HTML, escaping every text and attribute. Attributes are given as names and values in turn. */
final class Markup {
    private final StringBuilder out = new StringBuilder();

    /** For the program's own constants only. */
    Markup raw(String markup) {
        out.append(markup);
        return this;
    }

    Markup text(String text) {
        return raw(Escapes.markup(text));
    }

    Markup open(String tag, Object... attributes) {
        out.append('<').append(tag);
        for (int i = 0; i < attributes.length; i += 2) {
            out.append(' ').append(attributes[i]).append("=\"");
            text(String.valueOf(attributes[i + 1])).raw("\"");
        }
        return raw(">");
    }

    Markup close(String tag) {
        return raw("</" + tag + ">\n");
    }

    Markup element(String tag, String text, Object... attributes) {
        return open(tag, attributes).text(text).close(tag);
    }

    @Override
    public String toString() {
        return out.toString();
    }
}
