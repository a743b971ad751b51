package dev.cogwheel.testing.github;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Collects changes to an issue. Nothing is validated, so tests can set up any state. */
public final class Editor {
    private final IssueStore store;
    private final Set<String> labels;
    private final Set<String> assignees;
    private final List<Issue.Comment> comments;
    private String title;
    private String body;
    private Issue.State state;
    private String milestone;
    private boolean locked;

    Editor(IssueStore store, Issue.Content content) {
        this.store = store;
        this.labels = new LinkedHashSet<>(content.labels());
        this.assignees = new LinkedHashSet<>(content.assignees());
        this.comments = new ArrayList<>(content.comments());
        this.title = content.title();
        this.body = content.body();
        this.state = content.state();
        this.milestone = content.milestone();
        this.locked = content.locked();
    }

    public Editor title(String newTitle) {
        title = newTitle;
        return this;
    }

    /** Sets the body. An empty one reads back as null. */
    public Editor body(String newBody) {
        body = newBody == null || newBody.isEmpty() ? null : newBody;
        return this;
    }

    /** Rewrites the body. A missing one is given to the function as empty. */
    public Editor body(UnaryOperator<String> rewrite) {
        return body(rewrite.apply(Objects.requireNonNullElse(body, "")));
    }

    public Editor addLabel(String... names) {
        Arrays.stream(names).map(store.labels()::intern).forEach(labels::add);
        return this;
    }

    public Editor removeLabel(String name) {
        labels.removeIf(name::equalsIgnoreCase);
        return this;
    }

    /** Assigns the logins, which makes them assignable through the API too. */
    public Editor assign(String... logins) {
        Arrays.stream(logins).map(store.assignees()::intern).forEach(assignees::add);
        return this;
    }

    /** Sets the milestone by title, creating it if need be, or clears it with null. */
    public Editor milestone(String milestoneTitle) {
        milestone = milestoneTitle == null ? null : store.milestones().intern(milestoneTitle);
        return this;
    }

    public Editor close(String byLogin) {
        return close(byLogin, "completed");
    }

    /** Closes the issue. One that is closed already keeps its reason. */
    public Editor close(String byLogin, String reason) {
        if (state.open()) {
            state = new Issue.State(false, reason, byLogin, Issue.now());
        }
        return this;
    }

    /** Reopens the issue, which goes on naming whoever closed it last. */
    public Editor reopen() {
        if (!state.open()) {
            state = new Issue.State(true, "reopened", state.closedBy(), null);
        }
        return this;
    }

    public Editor lock() {
        locked = true;
        return this;
    }

    public Editor unlock() {
        locked = false;
        return this;
    }

    public Editor comment(String author, String text) {
        comments.add(new Issue.Comment(store.nextId(), author, text, Issue.now()));
        return this;
    }

    Editor replaceLabels(List<String> names) {
        labels.clear();
        return addLabel(names.toArray(String[]::new));
    }

    Editor replaceAssignees(List<String> logins) {
        assignees.clear();
        return assign(logins.toArray(String[]::new));
    }

    Issue.Content result() {
        return new Issue.Content(
                title,
                body,
                state,
                List.copyOf(labels),
                List.copyOf(assignees),
                milestone,
                locked,
                List.copyOf(comments));
    }
}
