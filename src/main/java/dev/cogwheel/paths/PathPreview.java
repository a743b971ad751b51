package dev.cogwheel.paths;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.cogwheel.api.PathReconciler;
import dev.cogwheel.api.PathReconcilerSpec;
import dev.cogwheel.api.PathReconcilerStatus;
import dev.cogwheel.api.ResourceRef;
import dev.cogwheel.diff.Change;
import dev.cogwheel.github.GitHubClient;
import dev.cogwheel.github.GitHubClients;
import dev.cogwheel.reconcile.Action;
import dev.cogwheel.reconcile.Kind;
import dev.cogwheel.reconcile.Occasion;
import dev.cogwheel.reconcile.Pass;
import dev.cogwheel.reconcile.Plan;
import dev.cogwheel.reconcile.Surroundings;
import dev.cogwheel.store.MemoryTable;
import dev.cogwheel.text.UnreadableException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** What a PathReconciler would do, worked out in memory: its paths, and for rules their findings. Nothing is stored. */
public final class PathPreview implements Kind<PathReconciler, PathReconcilerStatus> {
    private record Queue(String name, List<Change> changes) implements Action {
        @Override
        public Verb verb() {
            return Verb.CREATE;
        }

        @Override
        public String description() {
            return changes.isEmpty() ? "queue it" : "queue it, and report " + changes.size();
        }
    }

    private record Preview(String inputs, Source source, int files, Plan<Queue> plan)
            implements Pass<PathReconcilerStatus, Queue> {
        @Override
        public Applied apply(Queue action) {
            throw new IllegalStateException("a preview is not applied");
        }

        @Override
        public Verdict report(PathReconcilerStatus status) {
            status.branch = source.branch();
            status.commit = source.commit().orElse(null);
            status.paths = files;
            status.findings = plan.actions().stream()
                    .mapToInt(action -> action.changes().size())
                    .sum();
            status.queue = null;
            status.waiting = null;
            status.failures = List.of();
            return new Verdict.Fine("no path matches");
        }
    }

    private final GitHubClients clients;
    private final Map<ResourceRef, BranchWatch> watches = new ConcurrentHashMap<>();
    private final Map<ResourceRef, Preview> previews = new ConcurrentHashMap<>();

    public PathPreview(GitHubClients clients) {
        this.clients = clients;
    }

    @Override
    public Class<PathReconciler> type() {
        return PathReconciler.class;
    }

    @Override
    public Pass<PathReconcilerStatus, ?> observe(
            PathReconciler reconciler, Occasion occasion, Surroundings surroundings) {
        PathReconcilerSpec spec = reconciler.getSpec();
        Handlers.requireOne(spec.handler());
        PathPatterns patterns = new PathPatterns(spec);
        Optional<RulesHandler> rules =
                Optional.ofNullable(spec.handler().rules()).map(RulesHandler::new);
        GitHubClient client =
                clients.clientFor(spec.github(), reconciler.ref().namespace(), surroundings, occasion.freshSince());
        Source source = watches.computeIfAbsent(reconciler.ref(), _ -> new BranchWatch())
                .look(reconciler, client, occasion);
        String inputs = reconciler.getMetadata().getUid() + " "
                + reconciler.getMetadata().getGeneration() + " " + source.commit();
        Preview preview = previews.get(reconciler.ref());
        if (preview == null || !preview.inputs().equals(inputs)) {
            preview = preview(inputs, source, patterns, rules);
            previews.put(reconciler.ref(), preview);
        }
        return preview;
    }

    @Override
    public void release(ResourceRef reconciler) {
        watches.remove(reconciler);
        previews.remove(reconciler);
    }

    private static Preview preview(String inputs, Source source, PathPatterns patterns, Optional<RulesHandler> rules) {
        PathState state = new PathState(new MemoryTable());
        state.index(patterns);
        List<Queue> actions = new ArrayList<>();
        try (Contents contents = new Contents()) {
            source.commit().ifPresent(commit -> {
                Scan scan = new Scanner().scan(source.git(), commit, patterns, state, true);
                scan.edits().forEach(state::record);
                if (rules.isPresent() && state.files() > 1) {
                    contents.prefetch(source.git(), commit, state::file);
                }
                for (String key : scan.keys()) {
                    List<Work.File> files = state.members(key).stream()
                            .map(file -> new Work.File(
                                    file.path(), file.size() >= 0, () -> contents.read(source.git(), file)))
                            .toList();
                    Work work =
                            new Work(source.keys().url(key), 0, source.keys().repository(), key, commit, files);
                    actions.add(new Queue(
                            key, rules.map(handler -> findings(handler, work)).orElse(List.of())));
                }
            });
        }
        actions.sort(Comparator.comparing(action -> action.changes().isEmpty()));
        return new Preview(inputs, source, state.files(), new Plan<>(actions));
    }

    private static List<Change> findings(RulesHandler rules, Work work) {
        try {
            return Findings.grouped(rules.handle(work).findings().orElseThrow()).stream()
                    .map(item -> {
                        String lines = item.path("locations")
                                .valueStream()
                                .map(place -> place.path("line").asText(""))
                                .filter(line -> !line.isEmpty())
                                .collect(joining(", "));
                        return change(
                                List.of("findings", item.path("id").asText()),
                                item.path("message").asText() + (lines.isEmpty() ? "" : " (line " + lines + ")"));
                    })
                    .toList();
        } catch (Contents.TooBig | UnreadableException e) {
            return List.of(change(List.of("rejected"), String.valueOf(e.getMessage())));
        }
    }

    private static Change change(List<String> path, String text) {
        return new Change(Change.Type.CREATE, path, null, TextNode.valueOf(text));
    }
}
