package dev.cogwheel.experiments;

import dev.cogwheel.api.Experiment;
import dev.cogwheel.api.ExperimentStatus;
import dev.cogwheel.api.IssueSet;
import dev.cogwheel.api.ResourceRef;
import dev.cogwheel.github.GitHubClients;
import dev.cogwheel.reconcile.Kind;
import dev.cogwheel.reconcile.Occasion;
import dev.cogwheel.reconcile.Pass;
import dev.cogwheel.reconcile.Surroundings;
import dev.cogwheel.store.Table;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** What an Experiment would run, planned on a copy of its history. Nothing is stored or spent. */
public final class ExperimentPreview implements Kind<Experiment, ExperimentStatus> {
    private final GitHubClients github;
    private final Function<Experiment, Table> histories;
    private final Map<ResourceRef, Wishes> wishes = new ConcurrentHashMap<>();

    public ExperimentPreview(GitHubClients github, Function<Experiment, Table> histories) {
        this.github = github;
        this.histories = histories;
    }

    @Override
    public Class<Experiment> type() {
        return Experiment.class;
    }

    @Override
    public Pass<ExperimentStatus, ?> observe(Experiment experiment, Occasion occasion, Surroundings surroundings) {
        Wishes reader = wishes.computeIfAbsent(experiment.ref(), _ -> new Wishes(github));
        Wish wish = reader.read(experiment, occasion, surroundings);
        Laboratory copy = new Laboratory(histories.apply(experiment), () -> {});
        copy.align(wish);
        Map<String, IssueSet> sets = surroundings.owned(experiment, IssueSet.class).stream()
                .collect(Collectors.toMap(set -> set.getMetadata().getName(), set -> set));
        return new ExperimentPass(
                experiment,
                wish,
                copy,
                new ExperimentPass.Means(
                        () -> {
                            throw notApplied();
                        },
                        () -> {
                            throw notApplied();
                        },
                        _ -> {
                            throw notApplied();
                        },
                        sets,
                        Set.of(),
                        reader.commit()));
    }

    private static IllegalStateException notApplied() {
        return new IllegalStateException("a preview is not applied");
    }

    @Override
    public void release(ResourceRef experiment) {
        wishes.remove(experiment);
    }
}
