package dev.cogwheel.experiments.cogdocs;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.CogdocSource;
import dev.cogwheel.github.GitApi;
import dev.cogwheel.github.GitHubClient;
import dev.cogwheel.github.RepositoryName;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.text.UnreadableException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Follows the cogdocs of one Experiment in Git. Not for several threads. */
public final class GitCogdocs {
    private final GitFolder folder = new GitFolder();

    /** By SHA. It fills as files arrive, so a load that runs out of quota goes on where it stopped. */
    private final Map<String, Cogdoc> blobs = new HashMap<>();

    private @Nullable Poll poll;

    /**
     * What a commit declares.
     *
     * @param fields the spec's systemPrompts, toolDescriptions and tasks, and models and baselineVariant if given; the
     *     caller may change it
     */
    public record Loaded(String commit, ObjectNode fields) {}

    private record Poll(CogdocSource source, GitApi git, GitApi.Head head, Instant at) {}

    public Loaded load(GitHubClient client, CogdocSource source, Instant freshSince) {
        Poll current = look(client, source, freshSince);
        try {
            String commit = current.head().commit().orElseThrow(() -> new UnreadableException("it has no commits"));
            Cogdocs cogdocs = read(current.git(), commit, requireNonNullElse(source.path(), ""));
            return new Loaded(commit, cogdocs.experiment(source.experiment()).fields());
        } catch (UnreadableException e) {
            throw new Failure.Terminal("InvalidCogdocs", source.github().repository() + ": " + e.getMessage())
                    .checkedEachInterval();
        }
    }

    private Poll look(GitHubClient client, CogdocSource source, Instant freshSince) {
        Poll known = poll != null
                        && poll.source().equals(source)
                        && poll.git().client().equals(client)
                ? poll
                : null;
        if (known != null && known.at().isAfter(freshSince)) {
            return known;
        }
        Instant now = Instant.now();
        // A failure leaves nothing known, so the repository is read again: its default branch may be another now.
        poll = null;
        GitApi git =
                known == null ? new GitApi(client, client.repository(RepositoryName.of(source.github()))) : known.git();
        String branch = requireNonNullElse(source.branch(), git.repository().defaultBranch());
        try {
            poll = new Poll(source, git, git.head(branch, known == null ? null : known.head()), now);
            return poll;
        } catch (Failure.Terminal e) {
            // GitApi's advice is for a PathReconciler.
            throw e.reason().equals("BranchNotFound")
                    ? new Failure.Terminal(
                                    e.reason(),
                                    git.repository().name() + " has no branch " + branch
                                            + "; create it, or change spec.source.branch")
                            .checkedEachInterval()
                    : e;
        }
    }

    private Cogdocs read(GitApi git, String commit, String path) {
        List<GitApi.Entry> entries = folder.list(git, commit, path);
        blobs.keySet().retainAll(entries.stream().map(GitApi.Entry::sha).collect(toSet()));
        Map<String, Cogdoc> files = new HashMap<>();
        entries.forEach(entry -> files.put(entry.path(), cogdoc(git, entry)));
        return new Cogdocs(files);
    }

    private Cogdoc cogdoc(GitApi git, GitApi.Entry entry) {
        if (entry.size() < 0) {
            return new Cogdoc.Unreadable("it is a symbolic link or a submodule");
        }
        return entry.size() > Limits.FILE_BYTES
                ? Cogdoc.TOO_LARGE
                : blobs.computeIfAbsent(entry.sha(), sha -> Cogdoc.read(git.blob(sha)));
    }
}
