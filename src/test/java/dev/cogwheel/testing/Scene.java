package dev.cogwheel.testing;

import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.CommonStatus;
import dev.cogwheel.api.Condition;
import dev.cogwheel.api.IssueSet;
import dev.cogwheel.api.IssueSetStatus;
import dev.cogwheel.api.Names;
import dev.cogwheel.reconcile.Clusters;
import dev.cogwheel.testing.github.Account;
import dev.cogwheel.testing.github.FakeRepository;
import dev.cogwheel.text.Documents;
import dev.cogwheel.text.Text;
import dev.cogwheel.tools.Crds;
import io.fabric8.kubernetes.api.model.ConfigMapBuilder;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.NamespaceBuilder;
import io.fabric8.kubernetes.api.model.SecretBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** One test's own namespace, repository and account on the shared stage. Register it as an instance field. */
public final class Scene implements BeforeEachCallback, AfterEachCallback {
    private static final AtomicInteger COUNT = new AtomicInteger();
    private static final KubernetesSerialization JSON = Clusters.serialization();

    public final String namespace = "test-" + COUNT.incrementAndGet();
    public final String login = "bot-" + namespace;
    public final String token = "secret-token-of-" + namespace;
    public final String repositoryName = "acme/" + namespace;
    public Stage stage;
    public KubernetesClient client;
    public FakeRepository repository;
    public Account account;

    private final List<Operator> operators = new ArrayList<>();
    private final Map<String, String> labels = new HashMap<>();

    @Override
    public void beforeEach(ExtensionContext context) {
        enter(context.getRoot()
                .getStore(ExtensionContext.Namespace.GLOBAL)
                .computeIfAbsent(Stage.class, _ -> Stage.start(), Stage.class));
    }

    /** Sets the scene up on this stage, which a program that is no JUnit test has to do itself. */
    public void enter(Stage chosen) {
        stage = chosen;
        client = stage.cluster().client();
        client.resource(new NamespaceBuilder()
                        .withNewMetadata()
                        .withName(namespace)
                        .endMetadata()
                        .build())
                .create();
        repository = stage.github().repository(repositoryName);
        account = stage.github().user(login, token);
        secret(
                "github",
                Map.of("token", token + "\n", "url", stage.github().url().toString()));
    }

    @Override
    public void afterEach(ExtensionContext context) throws IOException {
        operators.forEach(Operator::kill);
        for (Class<? extends HasMetadata> type : Crds.TYPES) {
            for (HasMetadata resource :
                    client.resources(type).inNamespace(namespace).list().getItems()) {
                assertThat(JSON.asJson(resource)).as("no credential in status").doesNotContain(token);
                if (context.getExecutionException().isPresent()) {
                    System.err.println(context.getDisplayName() + ": "
                            + Text.cut(
                                    JSON.convertValue(resource, JsonNode.class)
                                            .path("status")
                                            .toString(),
                                    1500));
                }
                // What a finished test leaves must not keep the shared operator busy.
                client.resource(resource)
                        .patch(
                                PatchContext.of(PatchType.JSON_MERGE),
                                "{\"spec\": {\"suspend\": true, \"interval\": \"1h\"}}");
            }
        }
        assertThat(stage.operator().log()).doesNotContain(token).doesNotContain("unexpected error");
    }

    /** Starts an operator for this namespace, which alone acts on what is applied from now on. */
    public Operator startOperator(String... flags) throws IOException {
        return startOperator(Map.of(), flags);
    }

    public Operator startOperator(Map<String, String> environment, String... flags) throws IOException {
        labels.put(Stage.OWN_OPERATOR, "true");
        Map<String, String> variables = new HashMap<>(environment);
        variables.put("COGWHEEL_WATCH_NAMESPACES", namespace);
        variables.put("COGWHEEL_SHARD", Stage.OWN_OPERATOR);
        Operator operator = new Operator(stage.cluster(), variables, List.of(flags));
        operators.add(operator);
        return operator;
    }

    public void secret(String name, Map<String, String> entries) {
        client.resource(new SecretBuilder()
                        .withNewMetadata()
                        .withName(name)
                        .withNamespace(namespace)
                        .endMetadata()
                        .withStringData(entries)
                        .build())
                .createOr(existing -> existing.update());
    }

    public void configMap(String name, Map<String, String> entries) {
        client.resource(new ConfigMapBuilder()
                        .withNewMetadata()
                        .withName(name)
                        .withNamespace(namespace)
                        .endMetadata()
                        .withData(entries)
                        .build())
                .createOr(existing -> existing.update());
    }

    /** A manifest whose spec is the base with the top-level fields of the other YAML laid over it. */
    public ObjectNode manifest(String kind, String name, String baseSpec, String spec) {
        ObjectNode manifest = JsonNodeFactory.instance
                .objectNode()
                .put("apiVersion", Names.GROUP + "/" + Names.VERSION)
                .put("kind", kind);
        manifest.putObject("metadata")
                .put("name", name)
                .put("namespace", namespace)
                .set("labels", JSON.convertValue(labels, JsonNode.class));
        ObjectNode fields = manifest.putObject("spec");
        Stream.of(baseSpec, spec)
                .flatMap(yaml -> Documents.read(yaml, Documents.Dialect.KUBECTL).stream())
                .forEach(layer -> fields.setAll((ObjectNode) layer));
        return manifest;
    }

    /** The {@code github} field that leads to this scene's repository. */
    public String github() {
        return "{repository: " + repositoryName + ", secretRef: {name: github}}";
    }

    public ObjectNode issueSet(String name, String spec) {
        return manifest(
                "IssueSet",
                name,
                "github: " + github() + "\ninterval: 1s\ntemplate: {title: 'Fix {{id}}', body: 'About {{id}}.'}",
                spec);
    }

    public void apply(ObjectNode manifest) {
        client.resource(JSON.convertValue(manifest, GenericKubernetesResource.class))
                .fieldManager("test")
                .forceConflicts()
                .serverSideApply();
    }

    public void apply(String name, String spec) {
        apply(issueSet(name, spec));
    }

    /** Applies an IssueSet, and waits until it is Ready. */
    public IssueSetStatus converge(String name, String spec) {
        apply(name, spec);
        return await(name, "Synced");
    }

    public <R extends HasMetadata> R get(Class<R> type, String name) {
        return client.resources(type).inNamespace(namespace).withName(name).get();
    }

    public IssueSet get(String name) {
        return get(IssueSet.class, name);
    }

    public IssueSetStatus await(String name, String reason) {
        return await(IssueSet.class, name, reason);
    }

    /** Waits until the current spec and request are handled with this reason, and checks the contract of the conditions. */
    public <R extends CogwheelResource<?, S>, S extends CommonStatus> S await(
            Class<R> type, String name, String reason) {
        AtomicReference<S> seen = new AtomicReference<>();
        eventually(() -> {
            R resource = get(type, name);
            seen.set(resource.status());
            assertThat(resource.observed()).as("observed").isTrue();
            assertThat(resource.status().lastHandledReconcileAt).isEqualTo(resource.reconcileRequest());
            assertThat(ready(resource.status()).reason())
                    .as(ready(resource.status()).message())
                    .isEqualTo(reason);
        });
        List<String> holding = seen.get().conditions.stream()
                .filter(Condition::holds)
                .map(Condition::type)
                .toList();
        assertThat(holding)
                .as("Ready, Reconciling and Stalled exclude each other")
                .hasSizeLessThanOrEqualTo(1);
        return seen.get();
    }

    /** Waits for a stall, and returns its message. */
    public String awaitStall(String name, String reason) {
        return await(name, reason).condition(Condition.STALLED).orElseThrow().message();
    }

    public static Condition ready(CommonStatus status) {
        return status.condition(Condition.READY).orElseThrow();
    }

    public void requestPass(Class<? extends HasMetadata> type, String name) {
        patch(
                type,
                name,
                "{\"metadata\": {\"annotations\": {\"%s\": \"%s\"}}}"
                        .formatted(Names.RECONCILE_REQUEST, UUID.randomUUID()));
    }

    /** Asks for a pass over an IssueSet, and waits for its outcome. */
    public IssueSetStatus pass(String name, String reason) {
        requestPass(IssueSet.class, name);
        return await(name, reason);
    }

    public void patch(Class<? extends HasMetadata> type, String name, String mergePatch) {
        client.resources(type)
                .inNamespace(namespace)
                .withName(name)
                .patch(PatchContext.of(PatchType.JSON_MERGE), mergePatch);
    }

    public void loseStatus(String name) {
        client.resources(IssueSet.class)
                .inNamespace(namespace)
                .withName(name)
                .subresource("status")
                .patch(PatchContext.of(PatchType.JSON), "[{\"op\": \"add\", \"path\": \"/status\", \"value\": {}}]");
    }

    public void delete(String name) {
        delete(IssueSet.class, name);
    }

    public void delete(Class<? extends HasMetadata> type, String name) {
        client.resources(type).inNamespace(namespace).withName(name).delete();
        eventually(() -> assertThat(get(type, name)).isNull());
    }

    /** Waits until the operator has listed the repository's issues this many more times. */
    public void awaitListings(int more) {
        LongSupplier listings = () -> repository.requests().stream()
                .filter(request -> request.query().contains("since="))
                .count();
        long before = listings.getAsLong();
        eventually(() -> assertThat(listings.getAsLong()).isGreaterThanOrEqualTo(before + more));
    }

    /** Each as {@code TYPE REASON: MESSAGE}. */
    public List<String> events() {
        return client.resources(Event.class).inNamespace(namespace).list().getItems().stream()
                .map(event -> event.getType() + " " + event.getReason() + ": " + event.getMessage())
                .toList();
    }

    /** Runs a command against this scene's cluster and namespace. */
    public Run cogwheel(String... arguments) {
        Stream<String> where = Stream.of(
                "-n", namespace, "--kubeconfig", stage.cluster().kubeconfig().toString());
        return Run.cogwheel(
                Map.of(), "", Stream.concat(Stream.of(arguments), where).toArray(String[]::new));
    }

    public Run kubectl(String input, String... arguments) {
        return stage.cluster()
                .kubectl(
                        input,
                        Stream.concat(Stream.of("-n", namespace), Stream.of(arguments))
                                .toArray(String[]::new));
    }
}
