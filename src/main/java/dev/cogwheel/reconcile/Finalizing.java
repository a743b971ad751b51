package dev.cogwheel.reconcile;

import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.CommonStatus;
import io.javaoperatorsdk.operator.api.reconciler.Cleaner;
import io.javaoperatorsdk.operator.api.reconciler.Context;
import io.javaoperatorsdk.operator.api.reconciler.DeleteControl;
import io.javaoperatorsdk.operator.api.reconciler.EventSourceContext;
import io.javaoperatorsdk.operator.api.reconciler.Reconciler;
import io.javaoperatorsdk.operator.api.reconciler.UpdateControl;
import io.javaoperatorsdk.operator.processing.event.source.EventSource;
import java.util.List;

/** The loop of a kind that cleans up outside the cluster. The SDK gives a finalizer to exactly those that are Cleaners. */
record Finalizing<R extends CogwheelResource<?, S>, S extends CommonStatus>(Loop<R, S> loop)
        implements Reconciler<R>, Cleaner<R> {
    @Override
    public List<EventSource<?, R>> prepareEventSources(EventSourceContext<R> context) {
        return loop.prepareEventSources(context);
    }

    @Override
    public UpdateControl<R> reconcile(R resource, Context<R> context) {
        return loop.reconcile(resource, context);
    }

    @Override
    public DeleteControl cleanup(R resource, Context<R> context) {
        return loop.cleanup(resource, context);
    }
}
