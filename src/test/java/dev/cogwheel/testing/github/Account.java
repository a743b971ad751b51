package dev.cogwheel.testing.github;

import java.time.Instant;
import java.util.concurrent.atomic.AtomicInteger;

/** A user or a bot. All of its tokens share its access and its rate limits. */
public final class Account {
    private final String login;
    private final Quota quota = new Quota(5000);
    private final AtomicInteger inFlight = new AtomicInteger();
    private volatile boolean push = true;

    Account(String login) {
        this.login = login;
    }

    public String login() {
        return login;
    }

    /** Takes away push access. The account can still open issues, edit its own and comment. */
    public Account readOnly() {
        push = false;
        return this;
    }

    public Account grantPush() {
        push = true;
        return this;
    }

    /** Leaves this many requests, which may be more than 5,000, until the quota returns to 5,000 at the reset. */
    public Account quota(int remaining, Instant reset) {
        quota.set(remaining, reset);
        return this;
    }

    /** Returns how many requests were ever charged to this account, whatever resets came between. */
    public int quotaUsed() {
        return quota.spent();
    }

    boolean canPush() {
        return push;
    }

    Quota primaryQuota() {
        return quota;
    }

    AtomicInteger inFlight() {
        return inFlight;
    }
}
