package dev.cogwheel.paths;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Translates between the queue's own keys, which are paths, and the URLs of the Go workqueue. Those are not escaped,
 * so they are matched by their prefix and never parsed. A key that is no path of this branch is kept behind a slash.
 */
record Keys(String repository, String branch) {
    private static final String FOREIGN = "/";

    static String foreign(String key) {
        return FOREIGN + key;
    }

    static boolean isForeign(String key) {
        return key.startsWith(FOREIGN);
    }

    /** A key as a person would write it. */
    static String shown(String key) {
        return isForeign(key) ? key.substring(FOREIGN.length()) : key;
    }

    String url(String key) {
        return isForeign(key) ? shown(key) : "https://github.com/" + repository + "/blob/" + branch + "/" + key;
    }

    /** The path in a URL of this repository and branch. */
    Optional<String> path(String url) {
        Matcher match = Pattern.compile("(?s)(?:https?://)?[^/]+/(?i:" + Pattern.quote(repository) + ")/(?:blob|tree)/"
                        + Pattern.quote(branch) + "/([^/].*)")
                .matcher(url);
        return match.matches() ? Optional.of(match.group(1)) : Optional.empty();
    }

    /** The queue's key for a URL or a path, if a reconciler can work on it. */
    Optional<String> resolve(String given, PathPatterns patterns, PathState state, boolean anyKey) {
        Optional<String> inUrl = path(given);
        String path = inUrl.orElse(given);
        if (!path.isEmpty() && !isForeign(path)) {
            if (!state.members(path).isEmpty()) {
                return Optional.of(path);
            }
            Optional<String> matched = inUrl.isPresent() || !anyKey
                    ? patterns.capture(path).filter(_ -> !path.contains("://"))
                    : Optional.empty();
            if (matched.isPresent()) {
                return matched;
            }
        }
        return anyKey && !given.isEmpty() ? Optional.of(foreign(given)) : Optional.empty();
    }
}
