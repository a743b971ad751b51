package dev.cogwheel.mcp.clients;

import dev.cogwheel.text.UnreadableException;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Where a user's files are. The project is an absolute path. */
public record Places(Map<String, String> environment, Path project) {
    Path home() {
        return folder("HOME").orElseThrow(() -> new UnreadableException("HOME is not set; set it to your home folder"));
    }

    Optional<Path> folder(String variable) {
        return Optional.ofNullable(environment.get(variable))
                .filter(value -> !value.isBlank())
                .map(value -> project.resolve(value).normalize());
    }

    Path config() {
        return folder("XDG_CONFIG_HOME").orElseGet(() -> home().resolve(".config"));
    }

    boolean isOnPath(String program) {
        return Stream.of(environment.getOrDefault("PATH", "").split(File.pathSeparator, -1))
                .map(folder -> Path.of(folder, program))
                .anyMatch(file -> file.isAbsolute() && Files.isRegularFile(file) && Files.isExecutable(file));
    }

    /** A path as Cursor and VS Code can read it on another machine. */
    String withVariables(Path file) {
        if (file.startsWith(project)) {
            return "${workspaceFolder}/" + project.relativize(file);
        }
        return file.startsWith(home()) ? "${userHome}/" + home().relativize(file) : file.toString();
    }
}
