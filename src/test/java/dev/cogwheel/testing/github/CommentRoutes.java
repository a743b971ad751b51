package dev.cogwheel.testing.github;

/** Lists and creates the comments on an issue. */
final class CommentRoutes {
    private static final String COMMENTS = "/comments";

    private CommentRoutes() {}

    static void addTo(Router router) {
        router.repository("GET", IssueRoutes.ISSUE + COMMENTS, CommentRoutes::list);
        router.repository("POST", IssueRoutes.ISSUE + COMMENTS, CommentRoutes::create);
    }

    private static Reply list(Call call) {
        Issue issue = IssueRoutes.addressed(call, COMMENTS);
        return Paging.reply(
                call,
                "/issues/" + issue.number() + COMMENTS,
                issue.content().comments(),
                comment -> call.payloads().comment(call.repository(), issue, comment));
    }

    private static Reply create(Call call) {
        Issue issue = IssueRoutes.addressed(call, COMMENTS);
        if (issue.content().locked() && !call.canPush()) {
            throw new Refusal(403, "Unable to create comment because issue is locked.");
        }
        String body = IssueInput.commentBody(call.http().json());
        Issue updated = call.repository().store().edit(issue.number(), editor -> editor.comment(call.login(), body));
        Issue.Comment comment = updated.content().comments().getLast();
        return Reply.created(call.payloads().comment(call.repository(), updated, comment));
    }
}
