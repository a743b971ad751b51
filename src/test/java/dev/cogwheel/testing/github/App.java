package dev.cogwheel.testing.github;

import java.security.PublicKey;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** A GitHub App with one installation. */
public final class App {
    private final long id;
    private final String slug;
    private final PublicKey key;
    private final long installationId;
    private final Account account;
    private final AtomicInteger tokensMinted = new AtomicInteger();
    private volatile Duration tokenLifetime = Duration.ofHours(1);

    App(long id, String slug, PublicKey key, long installationId) {
        this.id = id;
        this.slug = slug;
        this.key = key;
        this.installationId = installationId;
        this.account = new Account(slug + "[bot]");
    }

    public long id() {
        return id;
    }

    public String slug() {
        return slug;
    }

    public long installationId() {
        return installationId;
    }

    /** Returns the bot that installation tokens act as. */
    public Account account() {
        return account;
    }

    public int tokensMinted() {
        return tokensMinted.get();
    }

    /** Sets how long the tokens minted from now on last, instead of an hour. */
    public App tokenLifetime(Duration lifetime) {
        tokenLifetime = lifetime;
        return this;
    }

    PublicKey key() {
        return key;
    }

    /** Counts a new token and returns when it expires. */
    Instant nextTokenExpiry() {
        tokensMinted.incrementAndGet();
        return Instant.now().plus(tokenLifetime).truncatedTo(ChronoUnit.SECONDS);
    }
}
