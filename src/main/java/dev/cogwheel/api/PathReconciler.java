package dev.cogwheel.api;

import com.fasterxml.jackson.annotation.JsonClassDescription;
import io.fabric8.kubernetes.model.annotation.Categories;
import io.fabric8.kubernetes.model.annotation.Group;
import io.fabric8.kubernetes.model.annotation.ShortNames;
import io.fabric8.kubernetes.model.annotation.Version;

@Group(Names.GROUP)
@Version(Names.VERSION)
@ShortNames("pathr")
@Categories(Names.CATEGORY)
@JsonClassDescription("Repository paths whose changes become queued work, and whose findings become issues.")
@SuppressWarnings("serial")
public final class PathReconciler extends CogwheelResource<PathReconcilerSpec, PathReconcilerStatus> {
    @Override
    public PathReconcilerStatus newStatus() {
        return new PathReconcilerStatus();
    }
}
