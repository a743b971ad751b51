package dev.cogwheel.testing.github;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URLEncoder;
import java.util.Locale;
import java.util.Objects;

/** Renders state in GitHub's JSON shapes, with links below the given API base. */
record Payloads(String api) {
    /** A reserved name, so that nothing which follows a link meant for browsers reaches a real site. */
    private static final String WEB = "https://github.example";

    String urlById(FakeRepository repository) {
        return api + "/repositories/" + repository.id();
    }

    String url(FakeRepository repository) {
        return api + "/repos/" + repository.fullName();
    }

    private String url(FakeRepository repository, Issue issue) {
        return url(repository) + "/issues/" + issue.number();
    }

    private static String htmlUrl(FakeRepository repository, Issue issue) {
        return WEB + "/" + repository.fullName() + (issue.origin().pullRequest() ? "/pull/" : "/issues/")
                + issue.number();
    }

    /** Renders a user, or null for no one. */
    ObjectNode user(String login) {
        if (login == null) {
            return null;
        }
        return Json.object()
                .put("login", login)
                .put("id", Integer.toUnsignedLong(login.toLowerCase(Locale.ROOT).hashCode()))
                .put("type", login.endsWith("[bot]") ? "Bot" : "User")
                .put("url", api + "/users/" + URLEncoder.encode(login, UTF_8))
                .put("html_url", WEB + "/" + URLEncoder.encode(login, UTF_8));
    }

    private ObjectNode organization(String login) {
        return user(login).put("type", "Organization");
    }

    ObjectNode repository(FakeRepository repository, boolean push) {
        ObjectNode json = Json.object()
                .put("id", repository.id())
                .put("name", repository.name())
                .put("full_name", repository.fullName())
                .put("private", true)
                .put("visibility", "private")
                .put("url", url(repository))
                .put("html_url", WEB + "/" + repository.fullName())
                .put("archived", repository.isArchived())
                .put("has_issues", repository.issuesEnabled())
                .put("default_branch", repository.git().defaultBranch());
        json.set("owner", organization(repository.owner()));
        json.putObject("permissions")
                .put("admin", false)
                .put("maintain", false)
                .put("push", push)
                .put("triage", push)
                .put("pull", true);
        return json;
    }

    ObjectNode issue(FakeRepository repository, Issue issue) {
        Issue.Content content = issue.content();
        Issue.State state = content.state();
        ObjectNode json = Json.object()
                .put("id", issue.origin().id())
                .put("number", issue.number())
                .put("title", content.title())
                .put("body", content.body())
                .put("state", state.open() ? "open" : "closed")
                .put("state_reason", state.reason())
                .put("locked", content.locked())
                .put("comments", content.comments().size())
                .put("created_at", issue.origin().createdAt().toString())
                .put("updated_at", issue.updatedAt().toString())
                .put("closed_at", Objects.toString(state.closedAt(), null))
                .put("url", url(repository, issue))
                .put("comments_url", url(repository, issue) + "/comments")
                .put("html_url", htmlUrl(repository, issue))
                .put("repository_url", url(repository));
        json.set("user", user(issue.origin().author()));
        json.set("closed_by", user(state.closedBy()));
        json.set("labels", Json.array(content.labels(), name -> label(repository, name)));
        json.set(
                "assignee",
                user(content.assignees().isEmpty() ? null : content.assignees().getFirst()));
        json.set("assignees", Json.array(content.assignees(), this::user));
        json.set("milestone", content.milestone() == null ? null : milestone(repository, content.milestone()));
        if (issue.origin().pullRequest()) {
            json.putObject("pull_request")
                    .put("url", url(repository) + "/pulls/" + issue.number())
                    .put("html_url", htmlUrl(repository, issue));
        }
        return json;
    }

    private ObjectNode label(FakeRepository repository, String name) {
        return Json.object()
                .put("id", repository.store().labels().numberOf(name))
                .put("name", name)
                .put("color", "ededed")
                .put("default", false)
                .putNull("description")
                .put(
                        "url",
                        url(repository) + "/labels/"
                                + URLEncoder.encode(name, UTF_8).replace("+", "%20"));
    }

    private ObjectNode milestone(FakeRepository repository, String title) {
        int number = repository.store().milestones().numberOf(title);
        return Json.object()
                .put("id", number)
                .put("number", number)
                .put("title", title)
                .put("state", "open")
                .put("url", url(repository) + "/milestones/" + number);
    }

    ObjectNode comment(FakeRepository repository, Issue issue, Issue.Comment comment) {
        ObjectNode json = Json.object()
                .put("id", comment.id())
                .put("body", comment.body())
                .put("created_at", comment.createdAt().toString())
                .put("updated_at", comment.createdAt().toString())
                .put("url", url(repository) + "/issues/comments/" + comment.id())
                .put("html_url", htmlUrl(repository, issue) + "#issuecomment-" + comment.id())
                .put("issue_url", url(repository, issue));
        json.set("user", user(comment.author()));
        return json;
    }

    ObjectNode app(App app) {
        ObjectNode json = Json.object()
                .put("id", app.id())
                .put("slug", app.slug())
                .put("name", app.slug())
                .put("installations_count", 1)
                .put("html_url", WEB + "/apps/" + app.slug());
        json.set("owner", organization(app.slug()));
        json.set("permissions", appPermissions());
        json.putArray("events");
        return json;
    }

    ObjectNode installation(App app, String owner) {
        ObjectNode json = Json.object()
                .put("id", app.installationId())
                .put("app_id", app.id())
                .put("app_slug", app.slug())
                .put("target_type", "Organization")
                .put("repository_selection", "all")
                .put("access_tokens_url", api + "/app/installations/" + app.installationId() + "/access_tokens");
        json.set("account", organization(owner));
        json.set("permissions", appPermissions());
        json.putArray("events");
        return json;
    }

    static ObjectNode appPermissions() {
        return Json.object().put("contents", "read").put("issues", "write").put("metadata", "read");
    }
}
