package dev.cogwheel.api;

import com.fasterxml.jackson.annotation.JsonClassDescription;
import io.fabric8.kubernetes.model.annotation.Categories;
import io.fabric8.kubernetes.model.annotation.Group;
import io.fabric8.kubernetes.model.annotation.ShortNames;
import io.fabric8.kubernetes.model.annotation.Version;

@Group(Names.GROUP)
@Version(Names.VERSION)
@ShortNames("modality")
@Categories(Names.CATEGORY)
@JsonClassDescription("Speech, vision or text workers, supervised as subprocesses in pods.")
@SuppressWarnings("serial")
public final class ModalityModule extends CogwheelResource<ModalityModuleSpec, ModalityModuleStatus> {
    /** The module's Service has its name. */
    public static final String NAME_PATTERN = "^[a-z]([-a-z0-9]{0,61}[a-z0-9])?$";

    public static final String NAME_CURE =
            "metadata.name names a Service too: use up to 63 lower-case letters, digits and inner hyphens, starting with a letter";

    /** The Secret that holds a module's {@code url} and {@code token}. */
    public static SecretRef tokenSecret(String module) {
        return new SecretRef(module + "-token");
    }

    @Override
    public ModalityModuleStatus newStatus() {
        return new ModalityModuleStatus();
    }
}
