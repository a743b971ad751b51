package dev.cogwheel.github;

import dev.cogwheel.api.GitHubTarget;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.text.Text;
import java.util.Optional;
import java.util.regex.Pattern;

public record RepositoryName(String owner, String name) {
    private static final Pattern FORM = Pattern.compile(GitHubTarget.REPOSITORY);

    public static Optional<RepositoryName> parse(String text) {
        int slash = text.indexOf('/');
        return FORM.matcher(text).matches()
                ? Optional.of(new RepositoryName(text.substring(0, slash), text.substring(slash + 1)))
                : Optional.empty();
    }

    public static RepositoryName of(GitHubTarget target) {
        return parse(target.repository())
                .orElseThrow(() ->
                        new Failure.Terminal("InvalidSpec", "spec.github.repository " + GitHubTarget.REPOSITORY_CURE));
    }

    /** The name as GitHub compares it. */
    public RepositoryName folded() {
        return new RepositoryName(Text.fold(owner), Text.fold(name));
    }

    @Override
    public String toString() {
        return owner + "/" + name;
    }
}
