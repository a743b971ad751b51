package dev.cogwheel.testing.github;

import java.util.List;

/** An issue as a person sees it. The body, the state reason and the milestone's title may be null. */
public record IssueView(
        int number,
        String title,
        String body,
        boolean open,
        String stateReason,
        List<String> labels,
        List<String> assignees,
        String milestone,
        String author,
        List<String> comments) {

    public IssueView {
        labels = List.copyOf(labels);
        assignees = List.copyOf(assignees);
        comments = List.copyOf(comments);
    }
}
