package dev.cogwheel.server;

import dev.cogwheel.knowledge.Session;
import dev.cogwheel.mcp.tools.Caller;
import dev.cogwheel.net.Network;
import io.fabric8.kubernetes.api.model.authentication.UserInfo;
import io.fabric8.kubernetes.client.Config;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A caller of {@code /mcp}, who gets none of the operator's credentials, files or variables. Not a record, whose text would show the token. */
final class McpGuest implements Caller {
    private final OperatorSettings settings;
    private final UserInfo user;
    private final String token;
    private final Session session;

    /** The header is one that {@link Callers#identify} accepted. */
    McpGuest(OperatorSettings settings, UserInfo user, String authorization, Session session) {
        this.settings = settings;
        this.user = user;
        this.token = authorization.strip().substring("Bearer".length()).strip();
        this.session = session;
    }

    @Override
    public Optional<Config> cluster() {
        return Optional.of(withTokenAlone(settings.cluster(), token));
    }

    /** Starts from nothing and copies only the way to the server, so that no kind of credential can be overlooked. */
    static Config withTokenAlone(Config operator, String token) {
        Config config = Config.empty();
        config.setMasterUrl(operator.getMasterUrl());
        config.setCaCertFile(operator.getCaCertFile());
        config.setCaCertData(operator.getCaCertData());
        config.setTrustCerts(operator.isTrustCerts());
        config.setDisableHostnameVerification(operator.isDisableHostnameVerification());
        config.setTlsVersions(operator.getTlsVersions());
        config.setHttpsProxy(operator.getHttpsProxy());
        config.setNoProxy(operator.getNoProxy());
        config.setProxyUsername(operator.getProxyUsername());
        config.setProxyPassword(operator.getProxyPassword());
        config.setUserAgent("cogwheel-mcp");
        config.setRequestRetryBackoffLimit(operator.getRequestRetryBackoffLimit());
        config.setOauthToken(token);
        return config;
    }

    @Override
    public String namespace() {
        String[] parts = user.getUsername().split(":", -1);
        return parts.length == 4 && user.getUsername().startsWith("system:serviceaccount:") ? parts[2] : "default";
    }

    @Override
    public Session session() {
        return session;
    }

    @Override
    public Network network() {
        return settings.network();
    }

    @Override
    public boolean guest() {
        return true;
    }

    @Override
    public List<Path> moduleFolders() {
        return List.of();
    }

    @Override
    public Map<String, String> environment() {
        return Map.of();
    }
}
