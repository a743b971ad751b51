package dev.cogwheel.testing.github;

/** The content of a file, or the target of a symbolic link. */
final class GitBlob implements GitObject {
    private final byte[] content;
    private final String sha;

    GitBlob(byte[] content) {
        this.content = content.clone();
        this.sha = GitObject.hash("blob", content);
    }

    @Override
    public String sha() {
        return sha;
    }

    byte[] content() {
        return content.clone();
    }

    int size() {
        return content.length;
    }
}
