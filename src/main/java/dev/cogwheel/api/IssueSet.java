package dev.cogwheel.api;

import com.fasterxml.jackson.annotation.JsonClassDescription;
import io.fabric8.kubernetes.model.annotation.Categories;
import io.fabric8.kubernetes.model.annotation.Group;
import io.fabric8.kubernetes.model.annotation.ShortNames;
import io.fabric8.kubernetes.model.annotation.Version;

@Group(Names.GROUP)
@Version(Names.VERSION)
@ShortNames("iset")
@Categories(Names.CATEGORY)
@JsonClassDescription("The GitHub issues that should exist: one for each item.")
@SuppressWarnings("serial")
public final class IssueSet extends CogwheelResource<IssueSetSpec, IssueSetStatus> {
    @Override
    public IssueSetStatus newStatus() {
        return new IssueSetStatus();
    }
}
