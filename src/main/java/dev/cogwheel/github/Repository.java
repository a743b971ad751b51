package dev.cogwheel.github;

/** A repository as one credential sees it, under its current name. */
public record Repository(
        long id,
        RepositoryName name,
        boolean archived,
        boolean hasIssues,
        boolean push,
        String defaultBranch,
        String page) {}
