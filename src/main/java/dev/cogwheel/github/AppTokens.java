package dev.cogwheel.github;

import dev.cogwheel.reconcile.Failure;
import java.io.IOException;
import java.time.Duration;
import org.kohsuke.github.GHApp;
import org.kohsuke.github.GHAppInstallation;
import org.kohsuke.github.GHAppInstallationToken;
import org.kohsuke.github.GHFileNotFoundException;
import org.kohsuke.github.extras.authorization.JWTTokenProvider;

/** Trades an App's key for an installation's token. */
final class AppTokens {
    private static final Duration EARLY = Duration.ofMinutes(5);

    private AppTokens() {}

    static Access mint(Credential.App credential, RepositoryName repository, Transport transport) {
        try {
            GHApp app = Library.over(
                            transport.base(), transport::send, new JWTTokenProvider(credential.id(), credential.key()))
                    .getApp();
            GHAppInstallation installation = credential.installation() == null
                    ? app.getInstallationByRepository(repository.owner(), repository.name())
                    : app.getInstallationById(credential.installation());
            GHAppInstallationToken token = installation.createToken().create();
            return new Access(token.getToken(), token.getExpiresAt().toInstant().minus(EARLY), app.getSlug() + "[bot]");
        } catch (GHFileNotFoundException _) {
            throw new Failure.Terminal(
                    "InstallationNotFound",
                    "the App is not installed on " + repository + "; install it, or correct installationId");
        } catch (IOException e) {
            throw Library.failure(e, "give the App a token");
        } catch (io.jsonwebtoken.JwtException _) {
            throw new Failure.Terminal(
                    "InvalidSecret", "privateKey cannot sign for an App; use the key that GitHub generated");
        }
    }
}
