package dev.cogwheel.server;

import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;

/** Opens {@code /mcp} where an administrator asked for it. Otherwise none of its classes is loaded. */
@Singleton
final class McpRoute {
    private final OperatorSettings settings;
    private final OperatorService operator;

    McpRoute(OperatorSettings settings, OperatorService operator) {
        this.settings = settings;
        this.operator = operator;
    }

    void register(@Observes Router router) {
        if (settings.mcp().isPresent()) {
            router.route("/mcp")
                    .handler(new McpEndpoint(settings, settings.mcp().get(), operator)::serve);
        }
    }
}
