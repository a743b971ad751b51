package dev.cogwheel.cli;

import dev.cogwheel.experiments.report.Report;
import dev.cogwheel.experiments.report.Reports;

enum ReportFormat {
    TEXT,
    JSON,
    YAML,
    JUNIT,
    HTML;

    String render(Report report) {
        return switch (this) {
            case TEXT -> Reports.table(report);
            case JSON -> Output.json(Reports.json(report));
            case YAML -> Output.yaml(Reports.json(report));
            case JUNIT -> Reports.junit(report);
            case HTML -> Reports.html(report);
        };
    }
}
