package dev.cogwheel.testing.github;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Validates the whole body of a create or update before any of it is applied. */
final class IssueInput {
    private static final int MAX_TITLE = 256;
    private static final int MAX_BODY = 65_536;
    private static final int MAX_LABEL = 50;
    private static final int MAX_LABELS = 100;
    private static final int MAX_ASSIGNEES = 10;
    private static final Set<String> REASONS = Set.of("completed", "not_planned", "duplicate", "reopened");

    private final Call call;
    private final Accounts accounts;
    private final JsonNode json;
    private Consumer<Editor> changes = _ -> {};

    private IssueInput(Call call, Accounts accounts) {
        this.call = call;
        this.accounts = accounts;
        this.json = call.http().json();
    }

    static Consumer<Editor> forCreate(Call call, Accounts accounts) {
        IssueInput input = new IssueInput(call, accounts);
        input.readTitle();
        return input.readRest();
    }

    static Consumer<Editor> forUpdate(Call call, Accounts accounts) {
        IssueInput input = new IssueInput(call, accounts);
        if (input.json.hasNonNull("title")) {
            input.readTitle();
        }
        input.readState();
        return input.readRest();
    }

    static String commentBody(JsonNode json) {
        String body = text("body", json.path("body"));
        requireNotBlank("IssueComment", "body", body);
        requireAtMost(MAX_BODY, "IssueComment", "body", body);
        return body;
    }

    private Consumer<Editor> readRest() {
        if (json.has("body")) {
            String body = json.hasNonNull("body") ? text("body", json.get("body")) : "";
            requireAtMost(MAX_BODY, "Issue", "body", body);
            change(editor -> editor.body(body));
        }
        // Without push access these are dropped, and the reply is still a success.
        if (call.canPush()) {
            readLabels();
            readAssignees();
            readMilestone();
        }
        return changes;
    }

    private void readTitle() {
        String title = text("title", json.path("title"));
        requireNotBlank("Issue", "title", title);
        requireAtMost(MAX_TITLE, "Issue", "title", title);
        change(editor -> editor.title(title));
    }

    private void readState() {
        String reason = json.hasNonNull("state_reason") ? text("state_reason", json.get("state_reason")) : "completed";
        if (!REASONS.contains(reason)) {
            throw Refusal.schema("state_reason", json.get("state_reason"));
        }
        if (json.has("state")) {
            switch (text("state", json.get("state"))) {
                case "open" -> change(Editor::reopen);
                case "closed" -> change(editor -> editor.close(call.login(), reason));
                default -> throw Refusal.schema("state", json.get("state"));
            }
        }
    }

    private void readLabels() {
        if (!json.has("labels")) {
            return;
        }
        List<String> labels = array("labels")
                .map(label -> text("labels", label.isObject() ? label.path("name") : label))
                .toList();
        if (labels.size() > MAX_LABELS) {
            throw Refusal.validation("Issue", "labels", "invalid", "Issues cannot have more than 100 labels");
        }
        for (String label : labels) {
            requireNotBlank("Label", "name", label);
            requireAtMost(MAX_LABEL, "Label", "name", label);
            if (label.contains(",")) {
                throw Refusal.validation("Label", "name", "invalid", "name cannot contain a comma");
            }
        }
        change(editor -> editor.replaceLabels(labels));
    }

    private void readAssignees() {
        if (!json.has("assignees")) {
            return;
        }
        List<String> logins = array("assignees")
                .map(login -> assignable(text("assignees", login)))
                .toList();
        if (logins.size() > MAX_ASSIGNEES) {
            throw Refusal.validation("Issue", "assignees", "invalid", "Issues cannot have more than 10 assignees");
        }
        change(editor -> editor.replaceAssignees(logins));
    }

    private String assignable(String login) {
        if (call.repository().store().assignees().contains(login)) {
            return login;
        }
        return accounts.user(login)
                .map(Account::login)
                .orElseThrow(() -> Refusal.validation("Issue", "assignees", "invalid", login + " cannot be assigned"));
    }

    private void readMilestone() {
        if (json.hasNonNull("milestone")) {
            String title = call.repository()
                    .store()
                    .milestones()
                    .numbered(json.get("milestone").asInt())
                    .orElseThrow(() -> Refusal.validation("Issue", "milestone", "invalid", "milestone does not exist"));
            change(editor -> editor.milestone(title));
        } else if (json.has("milestone")) {
            change(editor -> editor.milestone(null));
        }
    }

    private void change(Consumer<Editor> change) {
        changes = changes.andThen(change);
    }

    private Stream<JsonNode> array(String field) {
        JsonNode value = json.get(field);
        if (!value.isArray()) {
            throw Refusal.schema(field, value);
        }
        return value.valueStream();
    }

    private static String text(String field, JsonNode value) {
        if (!value.isTextual()) {
            throw Refusal.schema(field, value);
        }
        return value.textValue();
    }

    private static void requireNotBlank(String resource, String field, String value) {
        if (value.isBlank()) {
            throw Refusal.validation(resource, field, "missing_field", field + " can't be blank");
        }
    }

    private static void requireAtMost(int limit, String resource, String field, String value) {
        if (value.codePointCount(0, value.length()) > limit) {
            throw Refusal.validation(
                    resource, field, "invalid", field + " is too long (maximum is " + limit + " characters)");
        }
    }
}
