package dev.cogwheel.api;

import com.fasterxml.jackson.annotation.JsonClassDescription;
import io.fabric8.kubernetes.model.annotation.Categories;
import io.fabric8.kubernetes.model.annotation.Group;
import io.fabric8.kubernetes.model.annotation.ShortNames;
import io.fabric8.kubernetes.model.annotation.Version;

@Group(Names.GROUP)
@Version(Names.VERSION)
@ShortNames("cogexp")
@Categories(Names.CATEGORY)
@JsonClassDescription(
        "A matrix of prompts, tools and tasks, run against a model, scored, and compared with a baseline.")
@SuppressWarnings("serial")
public final class Experiment extends CogwheelResource<ExperimentSpec, ExperimentStatus> {
    @Override
    public ExperimentStatus newStatus() {
        return new ExperimentStatus();
    }
}
