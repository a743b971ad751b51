package dev.cogwheel.testing.github;

import java.time.Instant;

/**
 * One entry of the request log.
 *
 * @param path without the base path
 * @param query as sent, and empty when there is none
 * @param token null when none was sent
 * @param login null unless the token stands for a user or a bot
 * @param status what the client is told, or {@link #DROPPED}
 * @param counted whether it was charged to the primary quota
 */
public record Request(
        Instant at,
        String method,
        String path,
        String query,
        String token,
        String login,
        String body,
        int status,
        boolean counted) {
    /** The status of a request whose connection was dropped. */
    public static final int DROPPED = 0;
}
