package dev.cogwheel.github;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.api.Condition;
import dev.cogwheel.api.Names;
import dev.cogwheel.testing.Run;
import dev.cogwheel.testing.Scene;
import dev.cogwheel.testing.TestCertificate;
import dev.cogwheel.testing.github.App;
import dev.cogwheel.testing.github.FakeGitHub;
import dev.cogwheel.testing.github.FakeRepository;
import dev.cogwheel.testing.github.IssueView;
import java.net.InetAddress;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AuthenticationIT {
    @RegisterExtension
    final Scene scene = new Scene();

    @TempDir
    Path directory;

    private String url() {
        return scene.stage.github().url().toString();
    }

    @Test
    void aRotatedSecretTakesEffect() {
        scene.converge("set", "items: [{id: A}]");
        scene.stage.github().revoke(scene.token);
        assertThat(scene.await("set", "Unauthorized").condition(Condition.RECONCILING))
                .isPresent();
        scene.stage.github().user(scene.login, "new-" + scene.token);
        scene.secret("github", Map.of("token", "new-" + scene.token, "url", url()));
        scene.await("set", "Synced");
        assertThat(scene.repository.writes()).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anAppWorksWithEitherKeyFormatAndOutlivesItsToken(boolean pkcs1) throws Exception {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
        generator.initialize(2048);
        KeyPair keys = generator.generateKeyPair();
        long id = pkcs1 ? 101 : 102;
        App app = scene.stage.github().app(id, "app" + id, keys.getPublic(), id + 1000);
        String pem = "-----BEGIN PRIVATE KEY-----\n"
                + Base64.getMimeEncoder().encodeToString(keys.getPrivate().getEncoded())
                + "\n-----END PRIVATE KEY-----\n";
        scene.secret(
                "github",
                pkcs1
                        ? Map.of(
                                "url",
                                url(),
                                "appId",
                                "" + id,
                                "privateKey",
                                Run.of(List.of("openssl", "rsa", "-traditional"), Map.of(), pem)
                                        .succeeded())
                        : Map.of(
                                "url", url(), "appId", "" + id, "privateKey", pem, "installationId", "" + (id + 1000)));
        scene.converge("set", "items: [{id: A}]");
        assertThat(app.tokensMinted()).isEqualTo(1);

        scene.stage.github().revoke(scene.repository.writes().getFirst().token());
        scene.converge("set", "items: [{id: A}, {id: B}]");
        assertThat(app.tokensMinted()).isEqualTo(2);
        assertThat(scene.repository.issues())
                .extracting(IssueView::author)
                .containsExactly("app" + id + "[bot]", "app" + id + "[bot]");
    }

    @Test
    void octoStsIsShownTheTokenOfALabelledServiceAccountAlone() {
        List<String> shown = new CopyOnWriteArrayList<>();
        scene.stage
                .github()
                .trustForSts((bearer, scope, identity) ->
                        shown.add(new String(Base64.getUrlDecoder().decode(bearer.split("\\.", -1)[1]), UTF_8))
                                && scope.equals(scene.repositoryName)
                                && identity.equals("issues & more"));
        scene.secret("github", Map.of("url", url(), "octoStsIdentity", "issues & more", "serviceAccount", "tenant"));
        scene.kubectl("", "create", "serviceaccount", "tenant").succeeded();
        scene.apply("set", "items: [{id: A}]");
        assertThat(Scene.ready(scene.await("set", "ServiceAccountNotAllowed")).message())
                .contains(Names.OCTO_STS_LABEL);
        assertThat(shown).isEmpty();

        scene.kubectl("", "label", "serviceaccount", "tenant", Names.OCTO_STS_LABEL + "=true")
                .succeeded();
        scene.await("set", "Synced");
        assertThat(scene.repository.issue(1).author()).isEqualTo("octo-sts[bot]");
        assertThat(shown)
                .singleElement()
                .asString()
                .contains(
                        "\"sub\":\"system:serviceaccount:" + scene.namespace + ":tenant\"", "\"aud\":[\"127.0.0.1\"]");

        scene.secret("github", Map.of("url", url(), "octoStsIdentity", "untrusted", "serviceAccount", "tenant"));
        assertThat(scene.awaitStall("set", "OctoStsRefused")).contains("untrusted.sts.yaml");
    }

    @Test
    void enterpriseIsReachedUnderItsPathWithItsOwnAuthority() throws Exception {
        TestCertificate certificate = TestCertificate.create(directory, "IP:127.0.0.1");
        try (FakeGitHub enterprise =
                new FakeGitHub(InetAddress.getLoopbackAddress(), 0, "/api/v3", certificate.server())) {
            enterprise.user(scene.login, scene.token);
            FakeRepository repository = enterprise.repository(scene.repositoryName);
            scene.secret("github", Map.of("token", scene.token, "url", enterprise.url() + "/"));
            scene.apply("set", "items: [{id: A}]");
            assertThat(Scene.ready(scene.await("set", "Unreachable")).message()).contains("ca.crt");
            scene.secret(
                    "github", Map.of("token", scene.token, "url", enterprise.url() + "/", "ca.crt", certificate.pem()));
            scene.await("set", "Synced");
            assertThat(repository.issues()).hasSize(1);
        }
    }

    @ParameterizedTest
    @CsvSource({"password, has no credential", "appId, needs privateKey", "octoStsIdentity, needs serviceAccount"})
    void anIncompleteSecretIsExplained(String key, String message) {
        scene.secret("github", Map.of("url", url(), key, scene.token));
        scene.apply("set", "items: []");
        assertThat(scene.awaitStall("set", "InvalidSecret")).contains("Secret github", message);
    }

    @Test
    void theTokenIsNeverQuoted() {
        scene.repository.on("GET", "").always().answer(502, "no route for Bearer " + scene.token);
        scene.apply("set", "items: []");
        assertThat(Scene.ready(scene.await("set", "GitHubUnavailable")).message())
                .contains("no route for")
                .doesNotContain(scene.token);
        scene.secret("github", Map.of("url", url(), "token", scene.token + "\nsecond line"));
        assertThat(scene.awaitStall("set", "InvalidSecret")).doesNotContain(scene.token);
        assertThat(scene.events()).noneMatch(event -> event.contains(scene.token));
    }
}
