package dev.cogwheel.testing.github;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.regex.MatchResult;

/** What a route's handler is given. The repository is null for routes outside one. */
record Call(Incoming http, Caller caller, FakeRepository repository, MatchResult groups) {

    String group(int index) {
        return groups.group(index);
    }

    /** Undoes percent-encoding. In a path, unlike a query, a plus is not a space. */
    String decodedGroup(int index) {
        return URLDecoder.decode(group(index).replace("+", "%2B"), UTF_8);
    }

    String login() {
        return caller.account().login();
    }

    boolean canPush() {
        return caller.account() != null && caller.account().canPush();
    }

    Payloads payloads() {
        return new Payloads(http.origin());
    }
}
