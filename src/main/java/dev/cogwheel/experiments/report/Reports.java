package dev.cogwheel.experiments.report;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** The forms of a report. */
public final class Reports {
    private Reports() {}

    /** For a terminal: it holds no control character but the line feed. */
    public static String table(Report report) {
        return TableReport.of(report);
    }

    /** Texts are as they were recorded. */
    public static ObjectNode json(Report report) {
        return JsonReport.of(report);
    }

    public static String junit(Report report) {
        return JunitReport.of(report);
    }

    /** One page that loads nothing and runs nothing. */
    public static String html(Report report) {
        return HtmlReport.of(report);
    }
}
