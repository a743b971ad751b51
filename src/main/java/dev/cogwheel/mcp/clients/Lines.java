package dev.cogwheel.mcp.clients;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Positions in a text whose line ends are as its author left them. */
final class Lines {
    private static final Pattern END = Pattern.compile("\r\n|\r|\n");

    private Lines() {}

    /** The line end that the text uses first. */
    static String separator(String text) {
        Matcher end = END.matcher(text);
        return end.find() ? end.group() : "\n";
    }

    static int start(String text, int position) {
        return Math.max(text.lastIndexOf('\n', position - 1), text.lastIndexOf('\r', position - 1)) + 1;
    }

    static int end(String text, int position) {
        Matcher end = END.matcher(text);
        return end.find(position) ? end.start() : text.length();
    }

    /** The white space that begins the line. */
    static String indent(String text, int position) {
        String line = text.substring(start(text, position), position);
        return line.substring(0, line.length() - line.stripLeading().length());
    }

    /** Replaces a stretch with new text, whose line feeds become the text's own line ends. */
    static String splice(String text, int from, int to, String replacement) {
        return text.substring(0, from) + replacement.replace("\n", separator(text)) + text.substring(to);
    }

    static String insert(String text, int position, String addition) {
        return splice(text, position, position, addition);
    }

    /** Adds whole lines at the end. */
    static String append(String text, String lines) {
        return insert(text, text.length(), (start(text, text.length()) == text.length() ? "" : "\n") + lines);
    }
}
