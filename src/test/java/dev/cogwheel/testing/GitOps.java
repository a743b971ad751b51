package dev.cogwheel.testing;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.text.Documents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Asks the shipped Argo CD health script and kstatus about a live resource. */
public final class GitOps {
    private static String program;

    private GitOps() {}

    /** Argo CD's health, then kstatus's answer, then the message. */
    public static String verdict(Scene scene, String kind, String name) throws IOException {
        JsonNode scripts = Documents.read(
                        Files.readString(Path.of("deploy/argocd/health.yaml")), Documents.Dialect.KUBECTL)
                .getFirst()
                .get("data");
        String script = scripts.get("resource.customizations.health.cogwheel.dev_" + kind)
                .asText();
        return Run.of(
                        List.of(program(), script),
                        Map.of(),
                        scene.kubectl("", "get", kind, name, "-o", "json").succeeded())
                .succeeded();
    }

    private static synchronized String program() {
        if (program == null) {
            String path = Path.of("target/gitops").toAbsolutePath().toString();
            Run.of(List.of("go", "build", "-C", "e2e/gitops", "-trimpath", "-o", path), Map.of("CGO_ENABLED", "0"), "")
                    .succeeded();
            program = path;
        }
        return program;
    }
}
