package dev.cogwheel.knowledge;

/** How much a library holds. docs/knowledge.md states the same numbers. */
final class Limits {
    static final int MODULES = 200;
    static final int LIBRARY_CHARACTERS = 8 << 20;
    static final int LIBRARY_CHUNKS = 20_000;
    static final int MODULE_BYTES = 2 << 20;
    static final int MODULE_FILES = 500;
    static final int MODULE_CHUNKS = 5_000;
    static final int FILE_LINES = 20_000;
    static final int MANIFEST_CHARACTERS = 16 << 10;
    static final int FOLDER_ENTRIES = 10_000;
    static final int FOLDER_DEPTH = 10;

    private Limits() {}
}
