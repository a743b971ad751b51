package dev.cogwheel.testing.github;

/** What a name in a tree stands for. The object is null for a submodule, whose commit lives elsewhere. */
record GitEntry(Kind kind, String sha, GitObject object) {
    enum Kind {
        FILE("100644", "blob"),
        SYMLINK("120000", "blob"),
        DIRECTORY("040000", "tree"),
        SUBMODULE("160000", "commit");

        final String mode;
        final String type;

        Kind(String mode, String type) {
            this.mode = mode;
            this.type = type;
        }
    }

    static GitEntry file(byte[] content) {
        return of(Kind.FILE, new GitBlob(content));
    }

    static GitEntry of(Kind kind, GitObject object) {
        return new GitEntry(kind, object.sha(), object);
    }
}
