package dev.cogwheel.knowledge;

import dev.cogwheel.text.Text;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.regex.Pattern;

/** Writes a new module that loads as it is. */
public final class Scaffold {
    private static final Pattern NAME = Pattern.compile("cog-[a-z0-9]([a-z0-9-]{0,57}[a-z0-9])?");
    private static final int MAX_DESCRIPTION = 1_000;

    private Scaffold() {}

    /** Makes the folder {@code parent/cog-NAME}, which must not exist, and returns its files. */
    public static List<Path> create(Path parent, String given, String description) {
        String name = given.startsWith(Manifest.PREFIX) ? given : Manifest.PREFIX + given;
        if (!NAME.matcher(name).matches()) {
            throw new IllegalArgumentException(
                    "NAME must be lower-case letters, digits and inner dashes, such as infra-pulumi; at most 63 with cog- before it");
        }
        if (description.length() > MAX_DESCRIPTION) {
            throw new IllegalArgumentException(
                    "--description is longer than the limit of " + MAX_DESCRIPTION + " characters");
        }
        String subject = name.substring(Manifest.PREFIX.length());
        String topic = subject.substring(subject.indexOf('-') + 1);
        String about = description.isBlank() ? "Knowledge about " + topic : Text.oneLine(description);
        Manifest manifest =
                new Manifest(name, "0.1.0", about, List.of(topic.replace('-', '_') + "_operations"), List.of());
        Path folder = parent.resolve(name);
        try {
            if (!Files.isDirectory(parent)) {
                Files.createDirectories(parent);
            }
            Files.createDirectory(folder);
            return List.of(
                    write(folder.resolve(Manifest.FILE), manifest.json().toPrettyString() + "\n"),
                    write(folder.resolve("knowledge.md"), page(topic, about)));
        } catch (FileAlreadyExistsException e) {
            throw new IllegalArgumentException(
                    e.getFile() + " already exists, and was left alone; choose another NAME or --dir", e);
        } catch (IOException e) {
            String cause = e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
            throw new IllegalArgumentException("cannot write " + folder + ": " + cause + "; choose another --dir", e);
        }
    }

    private static String page(String topic, String about) {
        return """
            # %s

            %s

            <!--
            Write what an AI tool should know, here and in any other *.md file of this folder.
            Each section is ranked and returned alone: give it one subject, and a heading in the words of a task.
            Comments such as this one are never returned.
            -->
            """.formatted(topic, about);
    }

    private static Path write(Path file, String text) throws IOException {
        return Files.writeString(file, text, StandardOpenOption.CREATE_NEW);
    }
}
