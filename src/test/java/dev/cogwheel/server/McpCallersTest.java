package dev.cogwheel.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.knowledge.Session;
import io.fabric8.kubernetes.api.model.authentication.UserInfo;
import io.fabric8.kubernetes.api.model.authentication.UserInfoBuilder;
import io.fabric8.kubernetes.client.Config;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class McpCallersTest {
    private Instant now = Instant.EPOCH;
    private final McpSessions sessions = new McpSessions(() -> now);

    private static UserInfo user(String name) {
        return new UserInfoBuilder().withUsername(name).build();
    }

    private String open(String name) {
        return sessions.open(user(name), new Session(6000));
    }

    @Test
    void aCallersConfigHoldsItsTokenAndNoOtherCredential() {
        Config operator = Config.empty();
        operator.setMasterUrl("https://cluster.example/");
        operator.setCaCertData("authority");
        operator.setClientCertData("own");
        operator.setClientKeyFile("own");
        operator.setAutoOAuthToken("own");
        operator.setOauthTokenProvider(() -> "own");
        operator.setUsername("own");
        operator.setImpersonateUsername("own");

        // A 401 makes the client refresh its config, which must not find the operator's.
        Config caller = McpGuest.withTokenAlone(operator, "theirs").refresh();
        assertThat(caller)
                .extracting(
                        Config::getMasterUrl, Config::getCaCertData, Config::getOauthToken, Config::getAutoConfigure)
                .containsExactly("https://cluster.example/", "authority", "theirs", false);
        assertThat(caller)
                .extracting(
                        Config::getClientCertData,
                        Config::getClientKeyFile,
                        Config::getAutoOAuthToken,
                        Config::getOauthTokenProvider,
                        Config::getUsername,
                        Config::getImpersonateUsername,
                        Config::getCurrentContext)
                .containsOnlyNulls();
    }

    @Test
    void aBusyCallerEndsOnlyItsOwnLeastUsedSession() {
        String quiet = open("quiet");
        List<String> busy = IntStream.range(0, McpSessions.MAX_FOR_EACH)
                .mapToObj(_ -> open("busy"))
                .toList();
        assertThat(sessions.find(busy.getFirst(), user("busy"))).isPresent();
        open("busy");
        assertThat(busy)
                .filteredOn(id -> sessions.find(id, user("busy")).isEmpty())
                .containsExactly(busy.get(1));
        assertThat(sessions.find(quiet, user("quiet"))).isPresent();
    }

    @Test
    void sessionsEndPastTheLimitAndWhenIdle() {
        List<String> ids = IntStream.rangeClosed(0, McpSessions.MAX_SESSIONS)
                .mapToObj(i -> open("u" + i))
                .toList();
        assertThat(sessions.find(ids.get(0), user("u0"))).isEmpty();
        assertThat(sessions.find(ids.get(1), user("u1"))).isPresent();
        now = now.plus(McpSessions.IDLE).plusSeconds(1);
        assertThat(sessions.find(ids.get(1), user("u1"))).isEmpty();
    }
}
