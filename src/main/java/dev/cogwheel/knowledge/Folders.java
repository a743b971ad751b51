package dev.cogwheel.knowledge;

import dev.cogwheel.text.UnreadableException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Finds modules on disk, and reads them without leaving them. */
final class Folders {
    private static final String CROWDED =
            "it holds more than the limit of " + Limits.FOLDER_ENTRIES + " files and folders";

    private Folders() {}

    /** The folder itself if it is a module or cannot be listed, and otherwise the folders in it. */
    static List<Path> modulesIn(Path folder) {
        if (hasManifest(folder)) {
            return List.of(folder);
        }
        try (Stream<Path> listing = Files.list(folder)) {
            List<Path> entries = listing.filter(entry -> !hidden(entry))
                    .limit(Limits.FOLDER_ENTRIES + 1L)
                    .sorted()
                    .toList();
            List<Path> folders = entries.stream().filter(Files::isDirectory).toList();
            boolean lacksManifest = folders.stream().noneMatch(Folders::hasManifest)
                    && entries.stream().anyMatch(entry -> Source.wanted(name(entry)));
            return lacksManifest || entries.size() > Limits.FOLDER_ENTRIES ? List.of(folder) : folders;
        } catch (IOException | UncheckedIOException _) {
            // Reading it as a module says what is wrong.
            return List.of(folder);
        }
    }

    static Source read(Path module) {
        String problem;
        try {
            Path root = module.toRealPath();
            if (!Files.isDirectory(root)) {
                throw new UnreadableException("it is no folder; name the one that holds " + Manifest.FILE);
            }
            if (!Files.isReadable(root)) {
                throw new AccessDeniedException(root.toString());
            }
            Walk walk = new Walk(root);
            if (hasManifest(root)) {
                Files.walkFileTree(root, walk);
            } else {
                requireUncrowded(root);
            }
            return walk.files.source(module.toString(), name(module));
        } catch (NoSuchFileException e) {
            problem = e.getFile() + " does not exist";
        } catch (AccessDeniedException e) {
            problem = e.getFile() + ": permission denied";
        } catch (IOException | UncheckedIOException | UnreadableException e) {
            problem = String.valueOf(e.getMessage());
        }
        return Source.broken(module.toString(), name(module), problem);
    }

    private static void requireUncrowded(Path folder) throws IOException {
        try (Stream<Path> listing = Files.list(folder)) {
            if (listing.skip(Limits.FOLDER_ENTRIES).findAny().isPresent()) {
                throw new UnreadableException(CROWDED);
            }
        }
    }

    private static boolean hasManifest(Path folder) {
        return Files.exists(folder.resolve(Manifest.FILE), LinkOption.NOFOLLOW_LINKS);
    }

    private static String name(Path path) {
        return Objects.requireNonNullElse(path.getFileName(), path).toString();
    }

    /** Such as .git, an editor's lock, and the ..data of a mounted ConfigMap. */
    private static boolean hidden(Path path) {
        return name(path).startsWith(".") || name(path).equals("node_modules");
    }

    private static final class Walk extends SimpleFileVisitor<Path> {
        private final Source.Collector files = new Source.Collector();
        private final Path root;
        private int entries;

        Walk(Path root) {
            this.root = root;
        }

        @Override
        public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
            count();
            if (!folder.equals(root) && hidden(folder)) {
                return FileVisitResult.SKIP_SUBTREE;
            }
            if (folder.getNameCount() - root.getNameCount() > Limits.FOLDER_DEPTH) {
                throw new UnreadableException("its folders nest deeper than the limit of " + Limits.FOLDER_DEPTH);
            }
            return FileVisitResult.CONTINUE;
        }

        @Override
        public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
            count();
            String name = root.relativize(file).toString().replace(File.separatorChar, '/');
            if (hidden(file) || !Source.wanted(name)) {
                return FileVisitResult.CONTINUE;
            }
            Path real = file.toRealPath();
            if (!real.startsWith(root)) {
                throw new UnreadableException(name + " is a link out of the module; copy the file in");
            }
            // Opening a named pipe would wait for ever.
            if (!Files.isRegularFile(real)) {
                throw new UnreadableException(name + " is no regular file");
            }
            try (InputStream input = Files.newInputStream(real, LinkOption.NOFOLLOW_LINKS)) {
                files.add(name, input.readNBytes(Limits.MODULE_BYTES + 1));
            }
            return FileVisitResult.CONTINUE;
        }

        private void count() {
            if (++entries > Limits.FOLDER_ENTRIES) {
                throw new UnreadableException(CROWDED);
            }
        }
    }
}
