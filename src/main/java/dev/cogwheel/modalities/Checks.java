package dev.cogwheel.modalities;

import dev.cogwheel.api.ModalityModule;
import dev.cogwheel.api.ModalityModuleSpec;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.supervisor.ModuleFile;
import dev.cogwheel.supervisor.Supervisor;
import dev.cogwheel.text.UnreadableException;

/** What the schema's rules refuse at apply time, for a file that no API server has seen. */
final class Checks {
    private Checks() {}

    static void check(ModalityModule module) {
        ModalityModuleSpec spec = module.getSpec();
        require(module.ref().name().matches(ModalityModule.NAME_PATTERN), ModalityModule.NAME_CURE);
        require(spec.image() != null || spec.workers().isEmpty(), ModalityModuleSpec.NEEDS_IMAGE);
        require(
                spec.env().stream().noneMatch(variable -> variable.name().equals(Supervisor.TOKEN_VARIABLE)),
                "spec.env sets " + Supervisor.TOKEN_VARIABLE + "; remove it, and put a token of your own in the Secret "
                        + ModalityModule.tokenSecret(module.ref().name()).name());
        try {
            ModuleFile.parse(ModulePod.manifest(module));
        } catch (UnreadableException e) {
            throw new Failure.Terminal("InvalidSpec", String.valueOf(e.getMessage()));
        }
    }

    private static void require(boolean holds, String complaint) {
        if (!holds) {
            throw new Failure.Terminal("InvalidSpec", complaint);
        }
    }
}
