package dev.cogwheel.server;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Ticker;
import dev.cogwheel.api.Names;
import dev.cogwheel.text.Text;
import io.fabric8.kubernetes.api.model.authentication.TokenReviewBuilder;
import io.fabric8.kubernetes.api.model.authentication.TokenReviewStatus;
import io.fabric8.kubernetes.api.model.authentication.UserInfo;
import io.fabric8.kubernetes.api.model.authorization.v1.SubjectAccessReviewBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Asks the cluster who a caller is and what it may do. Both methods block, and throw {@code KubernetesClientException}
 * when the API server gives no answer.
 */
final class Callers {
    static final Duration REMEMBERED = Duration.ofSeconds(10);

    private static final int MAX_ANSWERS = 1024;
    private static final Pattern BEARER = Pattern.compile("(?i:bearer) +([!-~]{1,16384})");

    /** A verb on one object of a Cogwheel kind, as RBAC names it. The subresource may be empty. */
    record Right(String verb, String plural, String subresource, String namespace, String name) {
        @Override
        public String toString() {
            return verb + " " + plural + (subresource.isEmpty() ? "" : "/" + subresource) + " of " + namespace + "/"
                    + name;
        }
    }

    private record Question(UserInfo caller, Right right) {}

    private final KubernetesClient client;
    private final Cache<String, Optional<UserInfo>> byTokenHash;
    private final Cache<Question, Boolean> decisions;

    Callers(KubernetesClient client, Ticker ticker) {
        this.client = client;
        this.byTokenHash = cache(ticker);
        this.decisions = cache(ticker);
    }

    private static <K, V> Cache<K, V> cache(Ticker ticker) {
        return Caffeine.newBuilder()
                .ticker(ticker)
                .expireAfterWrite(REMEMBERED)
                .maximumSize(MAX_ANSWERS)
                .build();
    }

    /** Whose token an {@code authorization} header holds; nobody's where it is missing, malformed or not accepted. */
    Optional<UserInfo> identify(@Nullable String authorization) {
        Matcher bearer = BEARER.matcher(authorization == null ? "" : authorization.strip());
        if (!bearer.matches()) {
            return Optional.empty();
        }
        String token = bearer.group(1);
        return remembered(byTokenHash, Text.sha256(token), () -> review(token));
    }

    boolean may(UserInfo caller, Right right) {
        return remembered(
                decisions, new Question(caller, right), () -> review(caller, right) || reviewOnceReady(caller, right));
    }

    /** An API server that is starting denies what it has yet to load, and a caller takes a denial for final. */
    private boolean reviewOnceReady(UserInfo caller, Right right) {
        client.raw("/readyz");
        return review(caller, right);
    }

    /** The cache's own loading would hold a lock, and so other callers, for as long as the API server takes. */
    private static <K, V> V remembered(Cache<K, V> cache, K key, Supplier<V> ask) {
        V answer = cache.getIfPresent(key);
        if (answer == null) {
            answer = ask.get();
            cache.put(key, answer);
        }
        return answer;
    }

    private Optional<UserInfo> review(String token) {
        return Optional.ofNullable(client.tokenReviews()
                        .create(new TokenReviewBuilder()
                                .withNewSpec()
                                .withToken(token)
                                .endSpec()
                                .build())
                        .getStatus())
                .filter(status -> Boolean.TRUE.equals(status.getAuthenticated()))
                .map(TokenReviewStatus::getUser);
    }

    private boolean review(UserInfo caller, Right right) {
        return Boolean.TRUE.equals(client.authorization()
                .v1()
                .subjectAccessReview()
                .create(new SubjectAccessReviewBuilder()
                        .withNewSpec()
                        .withUser(caller.getUsername())
                        .withUid(caller.getUid())
                        .withGroups(caller.getGroups())
                        .withExtra(caller.getExtra())
                        .withNewResourceAttributes()
                        .withGroup(Names.GROUP)
                        .withVersion(Names.VERSION)
                        .withResource(right.plural())
                        .withSubresource(right.subresource())
                        .withVerb(right.verb())
                        .withNamespace(right.namespace())
                        .withName(right.name())
                        .endResourceAttributes()
                        .endSpec()
                        .build())
                .getStatus()
                .getAllowed());
    }
}
