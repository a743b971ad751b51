package dev.cogwheel.supervisor;

/** Bounds the memory of the requests in progress. */
final class Admission {
    private static final long MAX_BYTES = 128 << 20;

    /** A body is held several times over on its way to a worker: read, mixed, and as base64 in a line. */
    private static final int HEAP_PER_BYTE = 8;

    private final long limit;
    private long bytes;

    Admission(long heap) {
        this.limit = Math.min(MAX_BYTES, heap / HEAP_PER_BYTE);
    }

    /** A request that is alone always enters, since waiting would not help it. */
    synchronized void enter(long size) {
        if (bytes > 0 && size > 0 && bytes + size > limit) {
            throw new Refusal(429, "the requests in progress would hold more than " + (limit >> 20) + " MiB");
        }
        bytes += size;
    }

    synchronized void leave(long size) {
        bytes -= size;
    }
}
