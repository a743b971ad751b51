package dev.cogwheel.paths;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.cogwheel.github.GitApi;
import dev.cogwheel.queue.Enqueue;
import dev.cogwheel.queue.KeyState;
import dev.cogwheel.queue.Outcome;
import dev.cogwheel.queue.WorkQueue;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Works on one key: gathers its files, calls the handler, and records what it found. */
final class Worker {
    /** With this many keys due, one tarball is cheaper than their requests. */
    private static final int MANY_KEYS = 50;

    private static final int MAX_FURTHER_KEYS = 10_000;

    private final PathState state;
    private final WorkQueue queue;
    private final Contents contents;
    private final BooleanSupplier wholeScan;
    private final Runnable findingsChanged;

    Worker(PathState state, WorkQueue queue, Contents contents, BooleanSupplier wholeScan, Runnable findingsChanged) {
        this.state = state;
        this.queue = queue;
        this.contents = contents;
        this.wholeScan = wholeScan;
        this.findingsChanged = findingsChanged;
    }

    Outcome work(KeyState started, Supplier<Setup> current) {
        String key = started.key();
        Setup setup;
        List<GitApi.Entry> members;
        String commit;
        // A scan queues its keys before it stores their files, and holds this lock for both.
        synchronized (state) {
            setup = current.get();
            members = Keys.isForeign(key) ? List.of() : state.members(key);
            commit = state.fact(PathState.Fact.COMMIT).orElse("");
        }
        if (Keys.isForeign(key) && !setup.selfContained()) {
            return new Outcome.Done();
        }
        if (members.isEmpty()) {
            record(key, commit, List.of(), Optional.empty());
        }
        Optional<String> fingerprint =
                Optional.of(members).filter(files -> !files.isEmpty()).map(setup::fingerprint);
        if (setup.pure() && fingerprint.isPresent() && fingerprint.equals(state.handled(key))) {
            state.rejected(key, null);
            return new Outcome.Done();
        }
        List<Work.File> files = members.stream()
                .map(file -> new Work.File(
                        file.path(),
                        file.size() >= 0,
                        () -> content(setup.source().git(), commit, file)))
                .toList();
        Outcome outcome = attempt(
                setup,
                key,
                new Work(
                        setup.source().keys().url(key),
                        started.priority(),
                        setup.source().keys().repository(),
                        Keys.shown(key),
                        commit,
                        files),
                fingerprint);
        if (outcome instanceof Outcome.Done || outcome instanceof Outcome.Rejected) {
            // Nothing would ever clear the rejection of a key that has no file.
            state.rejected(
                    key,
                    outcome instanceof Outcome.Rejected(String error) && !members.isEmpty()
                            ? Text.cut(error, 1000)
                            : null);
        }
        return outcome;
    }

    private Outcome attempt(Setup setup, String key, Work work, Optional<String> fingerprint) {
        try {
            Handler.Result result = setup.handler().handle(work);
            Outcome outcome =
                    result.outcome() instanceof Outcome.Done done ? withOwnKeys(done, setup) : result.outcome();
            if (outcome instanceof Outcome.Done
                    && !work.deleted()
                    && (result.findings().isPresent() || setup.selfContained())) {
                List<ObjectNode> findings = result.findings().orElse(List.of());
                work.file()
                        .ifPresent(file -> findings.forEach(
                                finding -> finding.putIfAbsent("file", TextNode.valueOf(file.path()))));
                List<ObjectNode> items = Findings.grouped(findings);
                record(key, work.commit(), setup.pure() ? withUnjudged(key, items) : items, fingerprint);
            }
            return outcome;
        } catch (Failure.Wait wait) {
            return new Outcome.Pause(wait.until());
        } catch (Contents.TooBig | UnreadableException e) {
            return new Outcome.Rejected(String.valueOf(e.getMessage()));
        }
    }

    private Outcome withOwnKeys(Outcome.Done done, Setup setup) {
        if (done.more().size() > MAX_FURTHER_KEYS) {
            return new Outcome.Rejected("the handler queued more than " + MAX_FURTHER_KEYS + " keys");
        }
        List<Enqueue> more = new ArrayList<>();
        for (Enqueue request : done.more()) {
            Optional<String> key = setup.resolve(request.key(), state);
            if (key.isEmpty()) {
                return new Outcome.Rejected(
                        "the handler queued " + Text.cut(request.key(), 200) + ", which spec.patterns does not match");
            }
            more.add(new Enqueue(key.get(), request.priority(), request.delay(), request.floor()));
        }
        return new Outcome.Done(done.again(), done.floor(), more);
    }

    /** A file that rules cannot read has mended nothing, so its earlier findings stand. */
    private List<ObjectNode> withUnjudged(String key, List<ObjectNode> items) {
        SortedMap<String, ObjectNode> byId = new TreeMap<>();
        items.forEach(item -> byId.put(item.path("id").asText(), item));
        if (byId.containsKey(RulesHandler.UNREADABLE)) {
            state.result(key)
                    .ifPresent(earlier -> earlier.items()
                            .get()
                            .forEach(item -> byId.putIfAbsent(item.path("id").asText(), item)));
        }
        return List.copyOf(byId.values());
    }

    private void record(String key, String commit, List<ObjectNode> items, Optional<String> fingerprint) {
        // The key may have been deleted, or have stopped matching, while its handler ran.
        synchronized (state) {
            boolean present = !state.members(key).isEmpty();
            if (state.found(key, commit, present ? items : List.of())) {
                findingsChanged.run();
            }
            state.handled(key, fingerprint.filter(_ -> present).orElse(null));
        }
    }

    private byte[] content(GitApi git, String commit, GitApi.Entry file) {
        if (contents.lacks(file) && (wholeScan.getAsBoolean() || queue.counts().due() >= MANY_KEYS)) {
            contents.prefetch(git, commit, state::file);
        }
        return contents.read(git, file);
    }
}
