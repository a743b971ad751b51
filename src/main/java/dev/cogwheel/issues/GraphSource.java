package dev.cogwheel.issues;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.GraphCondition;
import dev.cogwheel.api.IssueSet;
import dev.cogwheel.reconcile.Surroundings;
import java.util.List;

/** How an IssueSet reaches the resource graph, which lies in a layer above. */
public interface GraphSource {
    /** The set's items while the condition holds, each with an {@code id}. Throws a {@code Failure} for a bad condition. */
    List<ObjectNode> items(IssueSet set, GraphCondition condition, Surroundings surroundings);
}
