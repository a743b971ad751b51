package dev.cogwheel.paths;

import static java.util.Objects.requireNonNullElse;

import dev.cogwheel.api.GitHubTarget;
import dev.cogwheel.api.Names;
import dev.cogwheel.api.PathReconciler;
import dev.cogwheel.github.GitApi;
import dev.cogwheel.github.GitHubClient;
import dev.cogwheel.github.RepositoryName;
import dev.cogwheel.reconcile.Occasion;
import java.time.Instant;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Polls one branch, and shares an answer among the passes that come soon after it. */
final class BranchWatch {
    private final AtomicBoolean pushed = new AtomicBoolean();
    private @Nullable String lastHint;
    private @Nullable Source source;
    private @Nullable GitHubTarget target;
    private GitApi.@Nullable Head head;
    private Instant polledAt = Instant.EPOCH;
    private Instant repositoryReadAt = Instant.EPOCH;

    /** A webhook says that the branch may have moved. What it says beyond that is not trusted. */
    void hint() {
        pushed.set(true);
    }

    Source look(PathReconciler reconciler, GitHubClient client, Occasion occasion) {
        String hint = reconciler.getMetadata().getAnnotations().get(Names.PUSH_HINT);
        boolean hinted = pushed.getAndSet(false) || !Objects.equals(hint, lastHint);
        lastHint = hint;
        Source known = source == null
                        || occasion.asked()
                        || !reconciler.getSpec().github().equals(target)
                        || !source.git().client().equals(client)
                ? null
                : source;
        boolean sameBranch = known != null && known.branch().equals(branchOf(reconciler, known.git()));
        if (known != null && sameBranch && !hinted && !polledAt.isBefore(occasion.freshSince())) {
            return known;
        }
        Instant now = Instant.now();
        // A failure leaves nothing known, so the repository is read again: its default branch may be another now.
        source = null;
        target = reconciler.getSpec().github();
        GitApi git = known == null || repositoryReadAt.isBefore(occasion.refusedSince())
                ? readRepository(reconciler, client, now)
                : known.git();
        String branch = branchOf(reconciler, git);
        head = git.head(branch, known != null && known.branch().equals(branch) ? head : null);
        polledAt = now;
        source = new Source(git, branch, head.commit());
        return source;
    }

    private static String branchOf(PathReconciler reconciler, GitApi git) {
        return requireNonNullElse(
                reconciler.getSpec().branch(), git.repository().defaultBranch());
    }

    private GitApi readRepository(PathReconciler reconciler, GitHubClient client, Instant now) {
        GitApi git = new GitApi(
                client, client.repository(RepositoryName.of(reconciler.getSpec().github())));
        repositoryReadAt = now;
        return git;
    }
}
