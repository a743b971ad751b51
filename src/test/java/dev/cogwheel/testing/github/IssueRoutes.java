package dev.cogwheel.testing.github;

import java.util.Optional;

/** Lists, reads, creates and updates issues. */
final class IssueRoutes {
    static final String ISSUE = "/issues/(\\d{1,9})";

    private final Accounts accounts;

    IssueRoutes(Accounts accounts) {
        this.accounts = accounts;
    }

    void addTo(Router router) {
        router.repository("GET", "/issues", IssueListing::serve);
        router.repository("POST", "/issues", this::create);
        router.repository("GET", ISSUE, IssueRoutes::read);
        router.repository("PATCH", ISSUE, this::update);
    }

    /** Returns the issue that the path names, or says where it went; the suffix is the path below the issue. */
    static Issue addressed(Call call, String suffix) {
        int number = Integer.parseInt(call.group(1));
        IssueStore store = call.repository().store();
        Optional<Issue> issue = store.find(number);
        if (issue.isPresent()) {
            return issue.get();
        }
        IssueStore.Departure departure = store.departure(number).orElseThrow(Refusal::notFound);
        if (departure.deleted()) {
            throw new Refusal(410, "This issue was deleted");
        }
        if (!call.caller().canSee(departure.destination())) {
            throw Refusal.notFound();
        }
        String location = call.payloads().urlById(departure.destination()) + "/issues/" + departure.number() + suffix;
        throw new Refusal(Reply.redirect(301, location));
    }

    private static Reply read(Call call) {
        Issue issue = addressed(call, "");
        return Reply.ok(call.payloads().issue(call.repository(), issue)).lastModified(issue.updatedAt());
    }

    private Reply create(Call call) {
        if (!call.repository().issuesEnabled()) {
            throw new Refusal(410, "Issues are disabled for this repo");
        }
        Issue issue = call.repository().store().create(call.login(), false, IssueInput.forCreate(call, accounts));
        return Reply.created(call.payloads().issue(call.repository(), issue));
    }

    private Reply update(Call call) {
        Issue issue = addressed(call, "");
        if (!call.canPush() && !issue.origin().author().equalsIgnoreCase(call.login())) {
            throw new Refusal(403, "Must have push access to edit an issue that someone else opened.");
        }
        Issue updated = call.repository().store().edit(issue.number(), IssueInput.forUpdate(call, accounts));
        return Reply.ok(call.payloads().issue(call.repository(), updated));
    }
}
