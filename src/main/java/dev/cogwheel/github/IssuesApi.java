package dev.cogwheel.github;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.net.Call;
import dev.cogwheel.net.Reply;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.text.Text;
import java.net.URI;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The issues of one repository. These requests are Cogwheel's own, because github-api cannot make a listing
 * conditional, sends one PATCH for each field, and hides both the reply to it and the redirect of a transfer.
 */
public record IssuesApi(GitHubClient client, Repository repository) {
    /** The reason of a refusal that concerns one request, and not the repository. */
    public static final String REJECTED = "IssueRejected";

    /** The reason of a failure after which the repository must be read again. */
    public static final String MOVED = "Moved";

    /** What a number leads to. */
    public sealed interface Lookup {
        record Found(Issue issue) implements Lookup {}

        /** Deleted, or never an issue. */
        record Gone() implements Lookup {}

        /** In another repository, with its page there if the credential may see it. */
        record Transferred(@Nullable String url) implements Lookup {}
    }

    /**
     * One page of a listing, without its pull requests.
     *
     * @param oldestUpdate of all its entries, pull requests included
     * @param highestNumber likewise
     * @param servedAt by GitHub's clock
     */
    public record Page(
            List<Issue> issues,
            @Nullable String etag,
            Optional<URI> next,
            Instant oldestUpdate,
            int highestNumber,
            Instant servedAt) {}

    public enum CloseReason {
        COMPLETED,
        DUPLICATE
    }

    /** All issues, oldest first, so that a new one leaves the earlier pages unchanged. */
    public URI everything() {
        return url("/issues?state=all&sort=created&direction=asc&per_page=100");
    }

    public URI updatedSince(Instant since) {
        return url("/issues?state=all&sort=updated&direction=desc&per_page=100&since="
                + since.truncatedTo(ChronoUnit.SECONDS));
    }

    /** Nothing means that the page still has this ETag. */
    public Optional<Page> page(URI url, @Nullable String etag) {
        Reply reply = send(etag == null ? Call.get(url) : Call.get(url).with("if-none-match", etag));
        if (reply.redirected() && !client.repository(repository.name()).name().equals(repository.name())) {
            throw moved();
        }
        if (reply.status() == 304) {
            return Optional.empty();
        }
        JsonNode entries = list(reply);
        return Optional.of(new Page(
                entries.valueStream()
                        .filter(entry -> !entry.hasNonNull("pull_request"))
                        .map(Issue::from)
                        .toList(),
                reply.header("etag").orElse(null),
                client.nextPage(reply),
                entries.valueStream()
                        .map(Issue::updatedAt)
                        .min(Comparator.naturalOrder())
                        .orElse(Instant.EPOCH),
                entries.valueStream()
                        .mapToInt(entry -> entry.path("number").asInt())
                        .max()
                        .orElse(0),
                servedAt(reply)));
    }

    /** Unlike a listing, this does not lag. */
    public Lookup read(int number) {
        Reply reply = send(Call.get(url("/issues/" + number)));
        if (reply.status() == 404 || reply.status() == 410 || reply.redirected()) {
            // Each of these may be about the repository rather than the issue.
            if (!client.repository(repository.name()).equals(repository)) {
                throw moved();
            }
            if (reply.status() == 410) {
                return new Lookup.Gone();
            }
            return new Lookup.Transferred(
                    reply.ok() ? Replies.json(reply).path("html_url").textValue() : null);
        }
        JsonNode json = accepted(reply);
        return json.hasNonNull("pull_request") ? new Lookup.Gone() : new Lookup.Found(Issue.from(json));
    }

    public Issue create(Issue.Content content) {
        Issue.Content blank = new Issue.Content("", "", List.of(), List.of(), true);
        Issue created = Issue.from(write("POST", "/issues", OptionalInt.empty(), difference(blank, content)));
        client.wroteAs(created.author());
        return created;
    }

    /** Sends the fields that differ, and no others, in one request. */
    public Issue update(Issue issue, Issue.Content wanted, CloseReason closeReason) {
        ObjectNode fields = difference(issue.content(), wanted);
        if (wanted.open() != issue.content().open()) {
            fields.put("state", wanted.open() ? "open" : "closed");
            fields.put("state_reason", wanted.open() ? "reopened" : Text.fold(closeReason.name()));
        }
        return Issue.from(write("PATCH", "/issues/" + issue.number(), OptionalInt.of(issue.number()), fields));
    }

    public List<String> comments(int number) {
        List<String> bodies = new ArrayList<>();
        Optional<URI> next = Optional.of(url("/issues/" + number + "/comments?per_page=100"));
        while (next.isPresent()) {
            Reply reply = send(Call.get(next.get()));
            list(reply).forEach(comment -> bodies.add(comment.path("body").asText("")));
            next = client.nextPage(reply);
        }
        return bodies;
    }

    public void comment(int number, String body) {
        write(
                "POST",
                "/issues/" + number + "/comments",
                OptionalInt.of(number),
                JsonNodeFactory.instance.objectNode().put("body", body));
    }

    /** Why no issue can be written here, if none can. */
    public Optional<Failure> unwritable() {
        return repository.archived()
                ? Optional.of(archived())
                : repository.hasIssues() ? Optional.empty() : Optional.of(disabled());
    }

    private static ObjectNode difference(Issue.Content from, Issue.Content to) {
        ObjectNode fields = JsonNodeFactory.instance.objectNode();
        if (!from.title().equals(to.title())) {
            fields.put("title", to.title());
        }
        if (!from.body().equals(to.body())) {
            fields.put("body", to.body());
        }
        if (!from.labels().equals(to.labels())) {
            to.labels().forEach(fields.putArray("labels")::add);
        }
        if (!from.assignees().equals(to.assignees())) {
            to.assignees().forEach(fields.putArray("assignees")::add);
        }
        return fields;
    }

    private JsonNode write(String method, String path, OptionalInt number, ObjectNode fields) {
        Reply reply = send(Call.json(method, url(path), fields.toString()));
        if (reply.ok()) {
            return Replies.json(reply);
        }
        Optional<Failure> unwritable = reply.status() == 422
                ? Optional.empty()
                : new IssuesApi(client, client.repository(repository.name())).unwritable();
        if (unwritable.isPresent()) {
            throw unwritable.get();
        }
        boolean creating = number.isEmpty();
        boolean absent = reply.status() == 404 || reply.status() == 410;
        // GitHub also answers 404 to a write that the credential may not make.
        if (reply.status() / 100 == 3 || (absent && !creating && !(read(number.getAsInt()) instanceof Lookup.Found))) {
            throw moved();
        }
        if (absent || (creating && reply.status() == 403)) {
            throw forbidden(reply);
        }
        throw new Failure.Terminal(REJECTED, "GitHub answered " + Replies.complaint(reply));
    }

    private JsonNode list(Reply reply) {
        JsonNode entries = accepted(reply);
        if (!entries.isArray()) {
            throw Replies.unexpected();
        }
        return entries;
    }

    private JsonNode accepted(Reply reply) {
        if (reply.ok()) {
            return Replies.json(reply);
        }
        throw switch (reply.status()) {
            case 404 -> GitHubClient.notFound(repository.name());
            case 410 -> disabled();
            default -> forbidden(reply);
        };
    }

    private Failure forbidden(Reply reply) {
        return new Failure.Terminal(
                "Forbidden",
                "GitHub answered " + Replies.complaint(reply)
                        + "; the credential needs to read and write the issues of " + repository.name());
    }

    private Failure archived() {
        return new Failure.Terminal(
                "RepositoryArchived", repository.name() + " is archived; unarchive it, or name another repository");
    }

    private Failure disabled() {
        return new Failure.Terminal(
                "IssuesDisabled",
                repository.name() + " has issues turned off; turn them on, or name another repository");
    }

    private Failure moved() {
        return new Failure.Wait(
                MOVED,
                "something moved in " + repository.name() + "; looking again",
                Instant.now().plusSeconds(1));
    }

    private static Instant servedAt(Reply reply) {
        try {
            return DateTimeFormatter.RFC_1123_DATE_TIME.parse(
                    reply.header("date").orElse(""), Instant::from);
        } catch (DateTimeParseException _) {
            return Instant.now();
        }
    }

    private URI url(String path) {
        return client.url(repository.name(), path);
    }

    private Reply send(Call call) {
        return client.send(repository.name(), call);
    }
}
