package dev.cogwheel.experiments.cogdocs;

import dev.cogwheel.text.UnreadableException;

/** Counts the files of one folder as they are listed, so that too many are refused before any is read. */
final class Limits {
    static final int FILE_BYTES = 1 << 20;
    static final int FILES = 10_000;
    private static final int TOTAL_BYTES = 32 << 20;

    private int files;
    private long bytes;

    void count(long size) {
        bytes += size > FILE_BYTES ? 0 : Math.max(0, size);
        if (++files > FILES || bytes > TOTAL_BYTES) {
            throw new UnreadableException(
                    "the folder passes the limit of 10,000 cogdocs or 32 MiB of them; name a narrower one");
        }
    }
}
