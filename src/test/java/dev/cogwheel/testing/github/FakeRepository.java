package dev.cogwheel.testing.github;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** A repository: what tests can see of it, and what people do to it without HTTP and outside the request log. */
public final class FakeRepository {
    private final Repositories repositories;
    private final Object lock;
    private final long id;
    private final IssueStore store;
    private final FakeGit git;
    private final Faults faults = new Faults();
    private volatile String fullName;
    private volatile boolean archived;
    private volatile boolean hasIssues = true;
    private volatile boolean removed;
    private volatile Duration listingLag = Duration.ZERO;

    FakeRepository(Repositories repositories, String fullName) {
        this.repositories = repositories;
        this.lock = repositories.lock();
        this.id = repositories.nextId();
        this.store = new IssueStore(repositories::nextId);
        this.git = new FakeGit(lock);
        this.fullName = fullName;
    }

    public long id() {
        return id;
    }

    public String fullName() {
        return fullName;
    }

    /** Returns the branches and files, of which there are none at first. */
    public FakeGit git() {
        return git;
    }

    /** Returns the issues that are here now, oldest first, without pull requests. */
    public List<IssueView> issues() {
        synchronized (lock) {
            return store.asOf(Instant.MAX).stream()
                    .filter(issue -> !issue.origin().pullRequest())
                    .map(Issue::view)
                    .toList();
        }
    }

    public List<IssueView> openIssues() {
        return issues().stream().filter(IssueView::open).toList();
    }

    /** Returns an issue or pull request, and throws if it is not here. */
    public IssueView issue(int number) {
        synchronized (lock) {
            return store.require(number).view();
        }
    }

    /** Opens an issue and returns its number. */
    public int open(String author, String title, String body, String... labels) {
        return add(author, false, title, body, labels);
    }

    /** Opens a pull request, which shares its numbering and listing with issues, and returns its number. */
    public int openPullRequest(String author, String title, String body, String... labels) {
        return add(author, true, title, body, labels);
    }

    private int add(String author, boolean pullRequest, String title, String body, String... labels) {
        synchronized (lock) {
            return store.create(
                            author,
                            pullRequest,
                            editor -> editor.title(title).body(body).addLabel(labels))
                    .number();
        }
    }

    /** Applies the changes as one edit. */
    public void edit(int number, Consumer<Editor> changes) {
        synchronized (lock) {
            store.edit(number, changes);
        }
    }

    public void delete(int number) {
        synchronized (lock) {
            store.depart(number, IssueStore.Departure.DELETED);
        }
    }

    /** Moves an issue and returns its new number. Labels and the milestone survive if the destination has them. */
    public int transfer(int number, FakeRepository to) {
        synchronized (lock) {
            int newNumber = to.store.adopt(store.require(number)).number();
            store.depart(number, new IssueStore.Departure(false, to, newNumber));
            return newNumber;
        }
    }

    /** Moves an issue to a repository that no token can read. */
    public void transferOutOfSight(int number) {
        synchronized (lock) {
            store.depart(number, IssueStore.Departure.OUT_OF_SIGHT);
        }
    }

    /** Renames the repository. The former name redirects until another repository takes it. */
    public FakeRepository rename(String newFullName) {
        synchronized (lock) {
            repositories.claim(newFullName, this);
            fullName = newFullName;
        }
        return this;
    }

    public FakeRepository archived(boolean value) {
        archived = value;
        return this;
    }

    public FakeRepository hasIssues(boolean value) {
        hasIssues = value;
        return this;
    }

    /** Deletes the repository. Requests for it answer 404, and still reach its log. */
    public void remove() {
        removed = true;
    }

    /** Makes the listing show each issue as it was this long ago, if it existed. Reads by number stay fresh. */
    public FakeRepository listingLag(Duration lag) {
        listingLag = lag;
        return this;
    }

    /** Lets these logins be assigned, besides the users that have a token. */
    public FakeRepository assignable(String... logins) {
        synchronized (lock) {
            Arrays.stream(logins).forEach(store.assignees()::intern);
        }
        return this;
    }

    /** Returns the requests that addressed this repository, by whatever name or by id. */
    public List<Request> requests() {
        // Waits for a request being served, whose effects may be visible already.
        synchronized (lock) {
            return repositories.log().to(this);
        }
    }

    /** Returns the requests other than GET, including those that were refused. */
    public List<Request> writes() {
        return requests().stream()
                .filter(request -> !request.method().equals("GET"))
                .toList();
    }

    /** Starts a fault for requests whose whole path below the repository, without the query, matches the regex. */
    public FaultBuilder on(String method, String pathRegex) {
        return new FaultBuilder(faults, method, Pattern.compile(pathRegex));
    }

    String owner() {
        String current = fullName;
        return current.substring(0, current.indexOf('/'));
    }

    String name() {
        String current = fullName;
        return current.substring(current.indexOf('/') + 1);
    }

    boolean isArchived() {
        return archived;
    }

    boolean issuesEnabled() {
        return hasIssues;
    }

    boolean isRemoved() {
        return removed;
    }

    /** Returns what the listing knows, oldest first. */
    List<Issue> listed() {
        Duration lag = listingLag;
        return store.asOf(lag.isZero() ? Instant.MAX : Instant.now().minus(lag));
    }

    IssueStore store() {
        return store;
    }

    Faults faults() {
        return faults;
    }
}
