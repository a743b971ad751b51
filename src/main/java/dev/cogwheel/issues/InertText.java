package dev.cogwheel.issues;

import java.util.regex.Pattern;

/** Keeps an item's text from acting inside an issue. A zero-width space leaves it looking the same. */
final class InertText {
    private static final String BREAK = "\u200B";

    /** The address of a scoped package is matched first, and kept whole: a link mentions nobody. */
    private static final Pattern ACTIVE = Pattern.compile(
            "(?<link>(?<![^\\s(])https?://[a-z0-9.-]{1,253}+/[\\w./-]{0,200}?(?<=/)@)|(?<![A-Za-z0-9])@|&(?:#0*64|#[xX]0*40|commat);|<(?=!--)");

    private static final Pattern OUR_MARKS = Pattern.compile("<(?=!--(?:cogwheel:|[^\\s<>]{1,21}-issue-data-->))");

    private InertText() {}

    /** A value of an item: it mentions nobody and opens no comment. */
    static String value(String text) {
        return ACTIVE.matcher(text).replaceAll(match -> match.group("link") != null ? "$0" : "$0" + BREAK);
    }

    /** A whole rendered text, whose pieces might have joined into one of Cogwheel's marks. */
    static String body(String text) {
        return OUR_MARKS.matcher(text.replace('\0', '\uFFFD')).replaceAll("<" + BREAK);
    }
}
