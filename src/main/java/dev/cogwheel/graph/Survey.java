package dev.cogwheel.graph;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.CogdocSource;
import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.CommonStatus;
import dev.cogwheel.api.Condition;
import dev.cogwheel.api.Experiment;
import dev.cogwheel.api.ExperimentStatus;
import dev.cogwheel.api.IssueSet;
import dev.cogwheel.api.IssueSetStatus;
import dev.cogwheel.api.ModalityModule;
import dev.cogwheel.api.ModalityModuleSpec;
import dev.cogwheel.api.ModalityModuleStatus;
import dev.cogwheel.api.Names;
import dev.cogwheel.api.PathReconciler;
import dev.cogwheel.api.PathReconcilerSpec;
import dev.cogwheel.api.PathReconcilerStatus;
import dev.cogwheel.api.ResourceRef;
import dev.cogwheel.graph.Edge.Relation;
import dev.cogwheel.reconcile.Clusters;
import dev.cogwheel.text.Text;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Makes the graph from resources. Nothing is shared between namespaces, not even a repository's node. */
final class Survey {
    /** Strengths: what needs a person, what is under way or open, what is at rest. */
    static final double TROUBLE = 9;

    private static final double ACTIVE = 5;
    private static final double CALM = 2;

    private final Instant now;
    private final Map<String, Node> nodes = new HashMap<>();
    private final List<Edge> edges = new ArrayList<>();

    Survey(Instant now) {
        this.now = now;
    }

    static String id(ResourceRef ref) {
        return Text.fold(ref.kind()) + "/" + ref.namespace() + "/" + ref.name();
    }

    Graph of(List<? extends CogwheelResource<?, ?>> resources) {
        for (CogwheelResource<?, ?> resource : resources) {
            Node node = resource(resource);
            signal(resource, node);
            switch (resource) {
                case IssueSet set -> issues(set, node);
                case PathReconciler reconciler -> paths(reconciler, node);
                case Experiment experiment -> runs(experiment, node);
                case ModalityModule module -> workers(module, node);
                default -> throw new IllegalArgumentException(resource.getKind() + " has no place in the graph");
            }
        }
        return new Graph(nodes.values(), edges);
    }

    private Node resource(CogwheelResource<?, ?> resource) {
        ResourceRef ref = resource.ref();
        CommonStatus status = resource.status();
        String health = status.health == null ? "Unknown" : title(status.health);
        ObjectNode meta = named(ref)
                .put("health", health)
                .put("ready", resource.ready())
                .put("sync", status.sync == null ? "Unknown" : title(status.sync));
        status.condition(Condition.READY)
                .ifPresent(ready -> meta.put("reason", ready.reason()).put("message", ready.message()));
        List<String> tags = Stream.concat(
                        Stream.of(ref.kind(), health),
                        resource.getMetadata().getLabels().entrySet().stream()
                                .map(label -> label.getKey() + "=" + label.getValue())
                                .sorted())
                .toList();
        double strength =
                status.troubled() ? TROUBLE : status.health == CommonStatus.Health.PROGRESSING ? ACTIVE : CALM;
        Node node = new Node(id(ref), ref.name(), Node.Type.RESOURCE, ref.namespace(), tags, strength, meta);
        nodes.put(node.id(), node);
        resource.dependencies().forEach(other -> link(node, Relation.DEPENDS_ON, other));
        resource.getMetadata()
                .getOwnerReferences()
                .forEach(owner -> edges.add(new Edge(
                        id(new ResourceRef(owner.getKind(), ref.namespace(), owner.getName())),
                        node.id(),
                        Relation.OWNS)));
        return node;
    }

    /** A failure that lasts does not fade. */
    private void signal(CogwheelResource<?, ?> resource, Node node) {
        CommonStatus status = resource.status();
        CommonStatus.PastFailure failure = status.failureEnding(now).orElse(status.lastFailure);
        if (failure == null) {
            return;
        }
        Instant deposited;
        try {
            deposited = Instant.parse(failure.endedAt());
        } catch (DateTimeParseException _) {
            return;
        }
        double relevance = Signal.relevance(deposited, now);
        if (relevance > Signal.ACTIVE) {
            ObjectNode meta = meta().put("state", status.troubled() ? "Ongoing" : "Fading")
                    .put("resource", node.id())
                    .put("reason", failure.reason())
                    .put("message", failure.message())
                    .put("deposited_at", deposited.getEpochSecond())
                    .put("half_life", Signal.HALF_LIFE_HOURS);
            link(
                    add(Node.Type.SIGNAL, node, node.sort() + "/" + node.label(), failure.reason(), relevance, meta),
                    Relation.SIGNALS,
                    node);
        }
    }

    private void issues(IssueSet set, Node node) {
        IssueSetStatus status = set.status();
        String repository = status.repository == null ? set.getSpec().github().repository() : status.repository.name();
        node.meta().put("open", requireNonNullElse(status.open, 0));
        Optional.ofNullable(set.getMetadata().getAnnotations().get(Names.PATH_ANNOTATION))
                .ifPresent(path -> node.meta().put("path", path));
        link(node, Relation.USES, repository(node, repository));
        for (IssueSetStatus.TrackedIssue tracked : status.issues) {
            String name = repository + "#" + tracked.number();
            Node issue = add(
                    Node.Type.ISSUE,
                    node,
                    name,
                    name,
                    tracked.state() == IssueSetStatus.State.OPEN ? ACTIVE : CALM,
                    meta().put("state", title(tracked.state()))
                            .put("key", tracked.key())
                            .put("number", tracked.number())
                            .put("url", tracked.url()));
            link(node, Relation.OWNS, issue);
            if (tracked.commit() != null) {
                issue.meta().put("commit", tracked.commit());
                link(commit(node, tracked.commit()), Relation.OPENED, issue);
            }
        }
    }

    private void paths(PathReconciler reconciler, Node node) {
        PathReconcilerSpec spec = reconciler.getSpec();
        PathReconcilerStatus status = reconciler.status();
        Optional.ofNullable(status.findings).ifPresent(count -> node.meta().put("findings", count));
        Optional.ofNullable(status.queue).ifPresent(queue -> node.meta().put("dead_letters", queue.deadLetter()));
        link(node, Relation.USES, repository(node, spec.github().repository()));
        Optional.ofNullable(status.commit).ifPresent(sha -> link(node, Relation.USES, commit(node, sha)));
        Optional.ofNullable(spec.handler().experiment())
                .ifPresent(
                        used -> link(node, Relation.USES, new ResourceRef("Experiment", node.sector(), used.name())));
        status.failures.stream()
                .filter(failed -> failed.state().equals("DeadLetter"))
                .forEach(failed -> link(
                        node,
                        Relation.OWNS,
                        add(
                                Node.Type.DEAD_LETTER,
                                node,
                                node.label() + "/" + failed.key(),
                                failed.key(),
                                TROUBLE,
                                meta().put("state", failed.state())
                                        .put("key", failed.key())
                                        .put("message", failed.error()))));
    }

    private void runs(Experiment experiment, Node node) {
        ExperimentStatus status = experiment.status();
        Optional.ofNullable(status.regressions).ifPresent(count -> node.meta().put("regressions", count));
        ExperimentStatus.Run last = status.lastRun;
        if (last != null) {
            link(
                    node,
                    Relation.OWNS,
                    add(
                            Node.Type.RUN,
                            node,
                            node.label() + "/" + last.id(),
                            last.id(),
                            last.complete() ? CALM : ACTIVE,
                            meta().put("state", last.complete() ? "Complete" : "Incomplete")
                                    .put("baseline", last.id().equals(status.baselineRun))
                                    .put("total", last.total())
                                    .put("passed", last.passed())
                                    .put("failed", last.failed())
                                    .put("errored", last.errored())));
        }
        Optional.ofNullable(status.baselineRun)
                .ifPresent(id -> link(
                        node,
                        Relation.OWNS,
                        add(
                                Node.Type.RUN,
                                node,
                                node.label() + "/" + id,
                                id,
                                CALM,
                                meta().put("state", "Complete").put("baseline", true))));
        experiment.getSpec().tasks().stream()
                .flatMap(task -> Stream.ofNullable(task.input()))
                .forEach(input ->
                        link(node, Relation.USES, new ResourceRef("ModalityModule", node.sector(), input.module())));
        CogdocSource source = experiment.getSpec().source();
        if (source != null) {
            String path = requireNonNullElse(source.path(), "");
            Node cogdoc = add(
                    Node.Type.COGDOC,
                    node,
                    source.github().repository() + ":" + path + "#" + source.experiment(),
                    source.experiment(),
                    CALM,
                    meta().put("path", path));
            link(node, Relation.USES, cogdoc);
            link(repository(node, source.github().repository()), Relation.OWNS, cogdoc);
            Optional.ofNullable(status.commit).ifPresent(sha -> link(node, Relation.USES, commit(node, sha)));
        }
    }

    private void workers(ModalityModule module, Node node) {
        ModalityModuleStatus status = module.status();
        node.meta().put("modality", title(module.getSpec().modality()));
        Optional.ofNullable(status.state).ifPresent(state -> node.meta().put("state", title(state)));
        for (ModalityModuleSpec.Worker worker : module.getSpec().workers()) {
            ObjectNode meta = meta().put("state", "Unknown");
            Optional<ModalityModuleStatus.Worker> seen = status.workers.stream()
                    .filter(other -> other.name().equals(worker.name()))
                    .findFirst();
            seen.ifPresent(found -> meta.put("state", title(found.state())).put("restarts", found.restarts()));
            seen.map(ModalityModuleStatus.Worker::lastError).ifPresent(error -> meta.put("message", error));
            double strength =
                    switch (seen.map(ModalityModuleStatus.Worker::state).orElse(ModalityModuleStatus.State.STOPPED)) {
                        case CRASHED, DEGRADED -> TROUBLE;
                        case STARTING -> ACTIVE;
                        case HEALTHY, STOPPED -> CALM;
                    };
            link(
                    node,
                    Relation.OWNS,
                    add(Node.Type.WORKER, node, node.label() + "/" + worker.name(), worker.name(), strength, meta));
        }
        status.sessions.forEach(id -> link(add(Node.Type.SESSION, node, id, id, ACTIVE, meta()), Relation.USES, node));
    }

    private Node repository(Node user, String name) {
        return add(Node.Type.REPOSITORY, user, Text.fold(name), name, CALM, meta());
    }

    private Node commit(Node user, String sha) {
        return add(Node.Type.COMMIT, user, sha, Text.cut(sha, 12, ""), CALM, meta().put("sha", sha));
    }

    /** Adds a node in another's namespace, unless it is there. */
    private Node add(Node.Type type, Node beside, String name, String label, double strength, ObjectNode meta) {
        List<String> tags = meta.has("state") ? List.of(meta.get("state").asText()) : List.of();
        return nodes.computeIfAbsent(
                type.word() + "/" + beside.sector() + "/" + name,
                id -> new Node(id, label, type, beside.sector(), tags, strength, meta));
    }

    private void link(Node source, Relation relation, Node target) {
        edges.add(new Edge(source.id(), target.id(), relation));
    }

    /** A resource that does not exist is shown all the same, since something waits for it. */
    private void link(Node source, Relation relation, ResourceRef target) {
        link(
                source,
                relation,
                nodes.computeIfAbsent(
                        id(target),
                        id -> new Node(
                                id,
                                target.name(),
                                Node.Type.RESOURCE,
                                target.namespace(),
                                List.of(target.kind(), "Absent"),
                                TROUBLE,
                                named(target).put("health", "Absent").put("ready", false))));
    }

    private static ObjectNode named(ResourceRef ref) {
        return meta().put("kind", ref.kind()).put("namespace", ref.namespace()).put("name", ref.name());
    }

    private static ObjectNode meta() {
        return JsonNodeFactory.instance.objectNode();
    }

    private static String title(Enum<?> value) {
        return Clusters.serialization().convertValue(value, String.class);
    }
}
