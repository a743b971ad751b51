package dev.cogwheel.mcp.tools;

import dev.cogwheel.knowledge.Session;
import dev.cogwheel.net.Network;
import io.fabric8.kubernetes.client.Config;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Who calls a tool, and all that the tool may use for them. Tools reach nothing by another way. */
public interface Caller {

    /** The cluster, with this caller's credentials and no others. Each call gives a new one. */
    Optional<Config> cluster();

    /** The namespace of a call that names none. */
    String namespace();

    /** Remembers the expertise that this caller has been given. */
    Session session();

    Network network();

    /** Whether requests leave from a network that is not the caller's own. */
    boolean guest();

    List<Path> moduleFolders();

    Map<String, String> environment();
}
