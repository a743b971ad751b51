package dev.cogwheel.paths;

import static java.util.stream.Collectors.joining;

import dev.cogwheel.api.PathReconcilerSpec;
import dev.cogwheel.github.GitApi;
import dev.cogwheel.text.Text;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** All that work on a key needs from the last pass. */
record Setup(
        PathReconcilerSpec spec,
        PathPatterns patterns,
        Handler handler,
        String handlerDigest,
        Source source,
        Duration resyncPeriod) {

    /** Rules see only content, so the same content needs no second look. Other handlers may depend on anything. */
    boolean pure() {
        return spec.handler().rules() != null;
    }

    /** A gRPC reconciler reads and writes for itself, and may pass any key on to itself. */
    boolean selfContained() {
        return spec.handler().grpc() != null;
    }

    String fingerprint(List<GitApi.Entry> members) {
        return Text.sha256(handlerDigest
                        + members.stream()
                                .map(file -> file.path() + "\0" + file.sha() + file.size())
                                .collect(joining("\0")))
                .substring(0, 12);
    }

    Optional<String> resolve(String given, PathState state) {
        return source.keys().resolve(given, patterns, state, selfContained());
    }
}
