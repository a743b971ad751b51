package dev.cogwheel.testing.github;

import java.util.regex.MatchResult;

/** What a route's handler is given. The repository is null for routes outside one. */
record Call(Incoming http, Caller caller, FakeRepository repository, MatchResult groups) {

    String group(int index) {
        return groups.group(index);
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
