package dev.cogwheel.testing.github;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** One immutable revision of an issue or pull request. */
record Issue(Origin origin, Content content, Instant updatedAt) {

    /** What never changes. */
    record Origin(long id, int number, String author, boolean pullRequest, Instant createdAt) {}

    /** What an edit can change. */
    record Content(
            String title,
            String body,
            State state,
            List<String> labels,
            List<String> assignees,
            String milestone,
            boolean locked,
            List<Comment> comments) {
        static final Content EMPTY = new Content("", null, State.NEW, List.of(), List.of(), null, false, List.of());
    }

    record State(boolean open, String reason, String closedBy, Instant closedAt) {
        static final State NEW = new State(true, null, null, null);
    }

    record Comment(long id, String author, String body, Instant createdAt) {}

    /** Returns the time in whole seconds, which is all that GitHub keeps. */
    static Instant now() {
        return Instant.now().truncatedTo(ChronoUnit.SECONDS);
    }

    int number() {
        return origin.number();
    }

    IssueView view() {
        return new IssueView(
                number(),
                content.title(),
                content.body(),
                content.state().open(),
                content.state().reason(),
                content.labels(),
                content.assignees(),
                content.milestone(),
                origin.author(),
                content.comments().stream().map(Comment::body).toList());
    }
}
