package dev.cogwheel.experiments.cogdocs;

import dev.cogwheel.text.UnreadableException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.Map;

/** Reads the cogdocs below a folder on disk. Links to files are followed, and links to folders are not. */
public final class CogdocFolder extends SimpleFileVisitor<Path> {
    private final Map<String, Cogdoc> files = new HashMap<>();
    private final Limits limits = new Limits();
    private final Path root;

    private CogdocFolder(Path root) {
        this.root = root;
    }

    public static Cogdocs read(Path folder) {
        if (!Files.isDirectory(folder)) {
            throw new UnreadableException(folder + " is no folder; name the one that holds the *.cog.md files");
        }
        try {
            CogdocFolder walk = new CogdocFolder(folder.toRealPath());
            Files.walkFileTree(walk.root, walk);
            return new Cogdocs(walk.files);
        } catch (IOException e) {
            throw new UnreadableException(folder + ": " + cause(e));
        }
    }

    @Override
    public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
        if (!Cogdoc.isNamedAsOne(file.toString())) {
            return FileVisitResult.CONTINUE;
        }
        // Opening a named pipe would wait for ever.
        if (!Files.isRegularFile(file)) {
            return found(file, new Cogdoc.Unreadable("it is no regular file, nor a link to one"));
        }
        try (InputStream input = Files.newInputStream(file)) {
            byte[] bytes = input.readNBytes(Limits.FILE_BYTES + 1);
            limits.count(bytes.length);
            return found(file, Cogdoc.read(bytes));
        } catch (IOException e) {
            return visitFileFailed(file, e);
        }
    }

    @Override
    public FileVisitResult visitFileFailed(Path file, IOException e) {
        return found(file, new Cogdoc.Unreadable(cause(e)));
    }

    private FileVisitResult found(Path file, Cogdoc cogdoc) {
        files.put(root.relativize(file).toString().replace(File.separatorChar, '/'), cogdoc);
        return FileVisitResult.CONTINUE;
    }

    private static String cause(IOException e) {
        return e instanceof AccessDeniedException ? "permission denied" : String.valueOf(e.getMessage());
    }
}
