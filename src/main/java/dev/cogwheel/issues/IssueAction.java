package dev.cogwheel.issues;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.cogwheel.diff.Change;
import dev.cogwheel.github.Issue;
import dev.cogwheel.reconcile.Action;
import java.util.List;
import java.util.OptionalInt;

/** One step of an IssueSet's plan. */
sealed interface IssueAction extends Action {

    record Create(WantedIssue wanted, Issue.Content content, List<Change> changes) implements IssueAction {
        @Override
        public Verb verb() {
            return Verb.CREATE;
        }

        @Override
        public String name() {
            return wanted.key();
        }

        @Override
        public String description() {
            return "open an issue";
        }
    }

    record Update(WantedIssue wanted, Issue issue, Issue.Content content, List<Change> changes) implements IssueAction {
        @Override
        public Verb verb() {
            return Verb.UPDATE;
        }

        @Override
        public String name() {
            return wanted.key();
        }

        @Override
        public String description() {
            return (issue.content().open() ? "update #" : "reopen #") + issue.number();
        }
    }

    /**
     * Closes an issue whose item is gone, or a duplicate of {@code original}.
     *
     * @param commentTag ends the comment, and shows whether it was posted already
     */
    record Close(
            String name, Issue issue, Issue.Content content, OptionalInt original, String comment, String commentTag)
            implements IssueAction {
        @Override
        public Verb verb() {
            return Verb.DELETE;
        }

        @Override
        public String description() {
            return "close #" + issue.number()
                    + (original.isPresent() ? " as a duplicate of #" + original.getAsInt() : "");
        }

        @Override
        public List<Change> changes() {
            return List.of(new Change(
                    Change.Type.UPDATE, List.of("state"), TextNode.valueOf("open"), TextNode.valueOf("closed")));
        }
    }

    /** Leaves an issue alone. Its changes, if any, are those that GitHub accepted and did not make. */
    record Skip(String name, String description, List<Change> changes) implements IssueAction {
        Skip(String name, String description) {
            this(name, description, List.of());
        }

        @Override
        public Verb verb() {
            return Verb.SKIP;
        }
    }
}
