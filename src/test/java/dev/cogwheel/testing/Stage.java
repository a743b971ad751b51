package dev.cogwheel.testing;

import dev.cogwheel.testing.github.FakeGitHub;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;

/** The cluster, GitHub and operator that the tests of one run share. */
public record Stage(ControlPlane cluster, FakeGitHub github, Operator operator) implements AutoCloseable {
    /** Resources with this label are left to an operator that their test starts. */
    public static final String OWN_OPERATOR = "test/own-operator";

    static Stage start() {
        try {
            ControlPlane cluster = new ControlPlane("shared");
            FakeGitHub github = new FakeGitHub();
            github.secondaryLimits(0, 0);
            return new Stage(
                    cluster,
                    github,
                    new Operator(
                            cluster,
                            Map.of(),
                            List.of(
                                    "--shard",
                                    "!" + OWN_OPERATOR,
                                    "--octo-sts-url",
                                    github.stsUrl().toString())));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        operator.kill();
        github.close();
        cluster.close();
    }
}
