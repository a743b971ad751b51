package dev.cogwheel.modalities;

import static java.util.Objects.requireNonNullElse;

import dev.cogwheel.api.ModalityModule;
import dev.cogwheel.api.ModalityModuleStatus;
import dev.cogwheel.api.ModalityModuleStatus.State;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.Pass;
import dev.cogwheel.reconcile.Plan;
import io.fabric8.kubernetes.api.model.apps.DeploymentStatus;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** One pass over a module. */
final class ModulePass implements Pass<ModalityModuleStatus, Step> {
    private final Observed observed;
    private final Consumer<Step> effects;
    private final Consumer<ModalityModuleStatus> reported;
    private boolean restarted;

    ModulePass(Observed observed, Consumer<Step> effects, Consumer<ModalityModuleStatus> reported) {
        this.observed = observed;
        this.effects = effects;
        this.reported = reported;
    }

    @Override
    public Plan<Step> plan() {
        Stream<Step> restarts = observed.replicas().stream()
                .filter(Replica::reviving)
                .flatMap(replica -> replica.crashed().stream().map(worker -> new Step.Restart(replica, worker)));
        return new Plan<>(Stream.concat(observed.repairs().stream(), restarts).toList());
    }

    @Override
    public Applied apply(Step step) {
        try {
            effects.accept(step);
        } catch (Failure.Transient e) {
            // One pod that does not answer must not hold up the others.
            return new Applied.Failed(e);
        }
        restarted |= step instanceof Step.Restart;
        return new Applied.Done(step.description());
    }

    @Override
    public boolean drifted() {
        return !observed.repairs().isEmpty();
    }

    @Override
    public Verdict report(ModalityModuleStatus status) {
        ModalityModule module = observed.module();
        Diagnosis diagnosis = restarted
                ? new Diagnosis(State.STARTING, new Verdict.Busy("restarting the crashed workers"))
                : Diagnosis.of(observed);
        DeploymentStatus pods = Diagnosis.status(observed.deployment());
        status.state = diagnosis.state();
        status.endpoint = module.getSpec().workers().isEmpty() ? null : Manifests.endpoint(module.ref());
        status.workers = Diagnosis.workers(observed);
        status.replicas = requireNonNullElse(pods.getReplicas(), 0);
        status.readyReplicas = requireNonNullElse(pods.getReadyReplicas(), 0);
        status.selector = Manifests.LABEL + "=" + module.ref().name();
        reported.accept(status);
        return diagnosis.verdict();
    }
}
