package dev.cogwheel.experiments.tools;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.ToolServer;
import dev.cogwheel.net.Endpoint;
import dev.cogwheel.net.Network;
import dev.cogwheel.net.SecretEntries;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.Surroundings;
import dev.cogwheel.text.Text;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The tools of MCP servers. They are listed once, so that every trial of a run is offered the same. */
public final class McpToolbox implements Toolbox {
    private static final int NAME_LENGTH = 128;

    private record Catalog(List<Tool> tools, Map<String, Connection> owners) {}

    private final List<Connection> connections;
    private volatile @Nullable Catalog catalog;

    private McpToolbox(List<Connection> connections) {
        this.connections = connections;
    }

    /**
     * Reads the servers' Secrets, and makes no request.
     *
     * @throws Failure where a Secret is missing, or an address is not valid
     */
    public static Toolbox connect(
            List<ToolServer> servers,
            String namespace,
            Surroundings surroundings,
            Instant freshSince,
            Network network) {
        List<Connection> connections = new ArrayList<>();
        for (ToolServer server : servers) {
            Endpoint endpoint = server.secretRef() == null
                    ? Endpoint.open(
                            "the url of tool server " + server.name(),
                            Objects.requireNonNullElse(server.url(), ""),
                            network)
                    : Endpoint.from(
                            SecretEntries.read(surroundings, namespace, server.secretRef(), freshSince), network);
            boolean sse = server.transport() == null
                    ? endpoint.url().getRawPath().matches(".*/sse/?")
                    : server.transport() == ToolServer.Transport.SSE;
            connections.add(new Connection(server.name(), endpoint, sse));
        }
        return new McpToolbox(List.copyOf(connections));
    }

    @Override
    public List<Tool> tools() {
        return catalog().tools();
    }

    @Override
    public Result call(String name, ObjectNode arguments) {
        Connection owner = catalog().owners().get(name);
        return owner == null
                ? new Result("there is no tool named " + Text.cut(name, NAME_LENGTH), true)
                : owner.call(name, arguments);
    }

    /** Needs no lock: callers that race here share each server's one attempt to connect. */
    private Catalog catalog() {
        Catalog known = catalog;
        if (known != null) {
            return known;
        }
        List<Tool> tools = new ArrayList<>();
        Map<String, Connection> owners = new HashMap<>();
        for (Connection connection : connections) {
            for (Tool tool : connection.tools()) {
                Connection first = owners.putIfAbsent(tool.name(), connection);
                if (first != null) {
                    throw new Failure.Terminal(
                            "DuplicateTool",
                            "tool servers " + first.name() + " and " + connection.name() + " both have a tool named "
                                    + Text.cut(Text.oneLine(tool.name()), NAME_LENGTH) + "; keep one of them");
                }
                tools.add(tool);
            }
        }
        known = new Catalog(List.copyOf(tools), Map.copyOf(owners));
        catalog = known;
        return known;
    }

    @Override
    public void close() {
        connections.forEach(Connection::close);
    }
}
