package dev.cogwheel.server;

import static java.util.Objects.requireNonNullElse;

import dev.cogwheel.api.Experiment;
import dev.cogwheel.api.ResourceRef;
import dev.cogwheel.experiments.RunDesk;
import dev.cogwheel.experiments.RunnerPod;
import dev.cogwheel.text.UnreadableException;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.handler.BodyHandler;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Optional;

/** Serves the pods of runner Jobs. A standby names the leader, and the pod goes there. */
@Singleton
final class RunnerRoute {
    private static final String PATH = "/runs/:namespace/:name";
    private static final int MAX_RESULT = 8 << 20;

    private final OperatorService operator;

    RunnerRoute(OperatorService operator) {
        this.operator = operator;
    }

    void register(@Observes Router router) {
        // A route of its own, so that no body is read before its token is.
        router.route(PATH).handler(this::admit);
        router.get(PATH).blockingHandler(this::share, false);
        router.post(PATH)
                .handler(BodyHandler.create(false).setBodyLimit(MAX_RESULT))
                .blockingHandler(this::handIn, false);
    }

    private void admit(RoutingContext context) {
        ResourceRef ref = new ResourceRef(
                HasMetadata.getKind(Experiment.class), context.pathParam("namespace"), context.pathParam("name"));
        String token = requireNonNullElse(context.request().getHeader("Authorization"), "")
                .replaceFirst("^Bearer ", "");
        Optional<RunDesk> desk = operator.experiments().flatMap(kind -> kind.desk(ref, token));
        if (desk.isPresent()) {
            context.put("desk", desk.get()).next();
            return;
        }
        Optional<String> leader = operator.leaderAddress();
        leader.ifPresent(address -> context.response().putHeader(RunnerPod.LEADER, address));
        context.request().resume();
        context.response().setStatusCode(leader.isPresent() ? 421 : 401).end();
    }

    private void share(RoutingContext context) {
        String index = requireNonNullElse(context.request().getParam("index"), "");
        if (index.matches("[0-9]{1,3}")) {
            context.response()
                    .putHeader("content-type", "application/json")
                    .end(context.<RunDesk>get("desk").share(Integer.parseInt(index)));
        } else {
            context.response().setStatusCode(400).end();
        }
    }

    /** 202 asks for more, and 200 says that the run is over. */
    private void handIn(RoutingContext context) {
        try {
            context.response()
                    .setStatusCode(
                            context.<RunDesk>get("desk")
                                            .handIn(requireNonNullElse(
                                                    context.body().asString(), "{}"))
                                    ? 202
                                    : 200)
                    .end();
        } catch (UnreadableException _) {
            context.response().setStatusCode(400).end();
        }
    }
}
