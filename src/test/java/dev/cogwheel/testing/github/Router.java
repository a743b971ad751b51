package dev.cogwheel.testing.github;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Maps a method and a path pattern to a handler. A new group of routes adds itself in {@link FakeGitHub}. */
final class Router {
    private record Route(String method, boolean inRepository, Pattern path, Function<Call, Reply> handler) {}

    /** A route that fits a request. The endpoint names the route, whatever the values in the path. */
    record Match(String endpoint, MatchResult groups, Function<Call, Reply> handler) {}

    private final List<Route> routes = new CopyOnWriteArrayList<>();

    void add(String method, String pathRegex, Function<Call, Reply> handler) {
        routes.add(new Route(method, false, Pattern.compile(pathRegex), handler));
    }

    /**
     * Adds a route below both {@code /repos/OWNER/NAME} and {@code /repositories/ID}. Its handler runs only once
     * visibility, renames and archiving have been dealt with.
     */
    void repository(String method, String pathRegex, Function<Call, Reply> handler) {
        routes.add(new Route(method, true, Pattern.compile(pathRegex), handler));
    }

    Optional<Match> find(String method, String path, boolean inRepository) {
        for (Route route : routes) {
            if (route.inRepository() == inRepository && route.method().equals(method)) {
                Matcher matcher = route.path().matcher(path);
                if (matcher.matches()) {
                    return Optional.of(new Match(method + " " + route.path(), matcher, route.handler()));
                }
            }
        }
        return Optional.empty();
    }
}
