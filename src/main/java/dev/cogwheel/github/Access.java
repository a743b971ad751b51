package dev.cogwheel.github;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A token that GitHub accepts.
 *
 * @param account the login that it writes as, where the credential tells
 */
record Access(String token, Instant renewAt, @Nullable String account) {
    @Override
    public String toString() {
        return "access until " + renewAt;
    }
}
