package dev.cogwheel.modalities.bus;

import dev.cogwheel.supervisor.ModuleClient;
import java.util.HashMap;
import java.util.Map;

/**
 * Bounds the input, and the replies of modules, that are held at once. A namespace gets half of each at most, so that
 * one cannot shut out the others.
 */
public final class Allowance {
    static final long TOTAL = 64 << 20;
    static final long TOTAL_OF_REPLIES = 2L * ModuleClient.MEDIA_LIMIT;

    /** A reply up to this size always fits, since the number of requests is bounded. */
    static final long SMALL_REPLY = 64 << 10;

    /** What the smallest request counts as, which bounds their number too. */
    private static final long LEAST = 128 << 10;

    private final Pool inputs = new Pool(TOTAL, "too much input is in progress; try again");
    private final Pool replies = new Pool(TOTAL_OF_REPLIES, "too many large replies are in progress; try again");

    public synchronized Share take(String namespace, long bytes) {
        long input = Math.max(bytes, LEAST);
        inputs.take(namespace, input);
        return new Share(namespace, input);
    }

    /** What one request holds until its answer has been passed on. */
    public final class Share {
        private final String namespace;
        private final long input;
        private long reply;
        private boolean over;

        private Share(String namespace, long input) {
            this.namespace = namespace;
            this.input = input;
        }

        public void reserveReply(long bytes) {
            synchronized (Allowance.this) {
                // A reply may begin just as its request times out, and nobody would give that back.
                if (bytes > SMALL_REPLY && !over) {
                    replies.take(namespace, bytes);
                    reply += bytes;
                }
            }
        }

        /** May run more than once. */
        public void giveBack() {
            synchronized (Allowance.this) {
                if (!over) {
                    over = true;
                    inputs.add(namespace, -input);
                    replies.add(namespace, -reply);
                }
            }
        }
    }

    private static final class Pool {
        private final long limit;
        private final String refusal;
        private final Map<String, Long> held = new HashMap<>();
        private long total;

        Pool(long limit, String refusal) {
            this.limit = limit;
            this.refusal = refusal;
        }

        void take(String namespace, long bytes) {
            if (total + bytes > limit || held.getOrDefault(namespace, 0L) + bytes > limit / 2) {
                throw new BusRefusal(429, refusal);
            }
            add(namespace, bytes);
        }

        void add(String namespace, long bytes) {
            total += bytes;
            held.merge(namespace, bytes, Long::sum);
            held.remove(namespace, 0L);
        }
    }
}
