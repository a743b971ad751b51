package dev.cogwheel.experiments.report;

import dev.cogwheel.api.ExperimentStatus;
import dev.cogwheel.experiments.scoring.Tally;
import dev.cogwheel.text.Text;
import java.util.List;

/** The page's pictures, as inline SVG. Every scale runs from 0 to 100%. */
final class Charts {
    private Charts() {}

    static void interval(Markup page, ExperimentStatus.Variant variant) {
        page.open("svg", "class", "interval", "viewBox", "-5 0 210 14", "aria-hidden", true)
                .element("path", "", "class", "grid", "d", "M0 7H200M0 2V12M100 4V10M200 2V12")
                .element(
                        "path",
                        "",
                        "class",
                        "range",
                        "d",
                        "M" + Math.round(200 * variant.low()) + " 7H" + Math.round(200 * variant.high()))
                .element("circle", "", "cx", Math.round(200 * variant.passRate()), "cy", 7, "r", 4)
                .close("svg");
    }

    /** One chart for each variant, since many lines in one could be told apart only by colour. */
    static void trend(Markup page, Report report, String variant) {
        page.open("figure").element("figcaption", variant);
        page.open("svg", "viewBox", "0 0 440 150", "role", "img", "aria-label", "Pass rate by run");
        for (int percent = 0; percent <= 100; percent += 50) {
            page.element("path", "", "class", "grid", "d", "M40 " + (120 - percent) + "H436")
                    .element("text", percent + "%", "class", "axis", "x", 34, "y", 124 - percent);
        }
        List<Report.Point> points = report.trend();
        StringBuilder line = new StringBuilder();
        boolean joined = false;
        for (int i = 0; i < points.size(); i++) {
            Report.Point point = points.get(i);
            Tally tally = point.variants().getOrDefault(variant, Tally.NONE);
            long x = 40 + Math.round(396 * (i + 0.5) / points.size());
            long percent = Math.round(100 * tally.rate());
            boolean baseline = point.run().equals(report.baselineRun());
            page.element(
                    "text",
                    Text.cut(point.run(), Math.max(4, 56 / points.size())) + (baseline ? "*" : ""),
                    "x",
                    x,
                    "y",
                    142);
            if (tally.total() > 0) {
                line.append(joined ? 'L' : 'M').append(x).append(' ').append(120 - percent);
                page.open("circle", "cx", x, "cy", 120 - percent, "r", 4)
                        .element("title", "Run " + point.run() + ", " + point.startedAt() + ": " + Words.rate(tally))
                        .close("circle")
                        .element("text", String.valueOf(percent), "x", x, "y", 111 - percent);
            }
            joined = tally.total() > 0;
        }
        page.element("path", "", "class", "line", "d", line).close("svg").close("figure");
    }
}
