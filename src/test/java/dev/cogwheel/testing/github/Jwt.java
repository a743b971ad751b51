package dev.cogwheel.testing.github;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.Signature;
import java.time.Instant;
import java.util.Base64;
import java.util.Map;
import java.util.regex.Pattern;

/** Checks the JSON web token with which an App proves itself. */
final class Jwt {
    private static final Pattern SHAPE = Pattern.compile("[\\w-]+\\.[\\w-]+\\.[\\w-]*");
    private static final long MAX_SECONDS_AHEAD = 600;

    private Jwt() {}

    static boolean resembles(String token) {
        return SHAPE.matcher(token).matches();
    }

    static Refusal undecodable() {
        return new Refusal(401, "A JSON web token could not be decoded");
    }

    /** Returns the App that signed the token, or refuses with 401. */
    static App verify(String token, Map<String, App> appsByIssuer) {
        String[] parts = token.split("\\.", -1);
        Base64.Decoder base64 = Base64.getUrlDecoder();
        try {
            JsonNode header = Json.MAPPER.readTree(base64.decode(parts[0]));
            JsonNode claims = Json.MAPPER.readTree(base64.decode(parts[1]));
            App app = appsByIssuer.get(claims.path("iss").asText());
            if (app == null || !header.path("alg").asText().equals("RS256")) {
                throw undecodable();
            }
            Signature signature = Signature.getInstance("SHA256withRSA");
            signature.initVerify(app.key());
            signature.update((parts[0] + "." + parts[1]).getBytes(UTF_8));
            if (!signature.verify(base64.decode(parts[2]))) {
                throw undecodable();
            }
            checkTimes(claims.path("iat"), claims.path("exp"));
            return app;
        } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
            throw undecodable();
        }
    }

    private static void checkTimes(JsonNode issued, JsonNode expires) {
        long now = Instant.now().getEpochSecond();
        if (!issued.isIntegralNumber() || issued.asLong() > now) {
            throw new Refusal(401, "'Issued at' claim ('iat') must be an Integer representing a time in the past");
        }
        if (!expires.isIntegralNumber() || expires.asLong() <= now) {
            throw new Refusal(
                    401, "'Expiration time' claim ('exp') must be a numeric value representing a future time");
        }
        if (expires.asLong() > now + MAX_SECONDS_AHEAD) {
            throw new Refusal(401, "'Expiration time' claim ('exp') is too far in the future");
        }
    }
}
