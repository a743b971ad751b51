package dev.cogwheel.testing.github;

/** Decides which exchanges the Octo STS stand-in grants. */
@FunctionalInterface
public interface StsPolicy {
    boolean accepts(String bearer, String scope, String identity);
}
