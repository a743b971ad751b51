package dev.cogwheel.mcp.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A text file of somebody else's, which keeps its encoding, owner, permissions and symbolic links when it is saved. */
final class UserFile {
    private static final int MAX_BYTES = 64 << 20;
    private static final String BOM = "\uFEFF";
    private static final List<Charset> MARKED = List.of(
            StandardCharsets.UTF_32LE,
            StandardCharsets.UTF_32BE,
            StandardCharsets.UTF_16LE,
            StandardCharsets.UTF_16BE,
            UTF_8);

    private final Path path;
    private final boolean exists;
    private final byte[] bytes;
    private final Optional<Charset> marked;

    UserFile(Path named) throws IOException {
        exists = Files.exists(named, LinkOption.NOFOLLOW_LINKS);
        if (exists && !Files.isRegularFile(named)) {
            throw new UnreadableException("it is not a file, or is a link to none; remove it and run init again");
        }
        path = exists ? named.toRealPath() : named;
        bytes = load();
        marked = MARKED.stream().filter(this::beginsWithMarkOf).findFirst();
    }

    private byte[] load() throws IOException {
        if (!Files.exists(path)) {
            return new byte[0];
        }
        if (Files.size(path) > MAX_BYTES) {
            throw new UnreadableException("it is longer than the limit of 64 MiB; edit it by hand");
        }
        return Files.readAllBytes(path);
    }

    private boolean beginsWithMarkOf(Charset charset) {
        byte[] mark = BOM.getBytes(charset);
        return bytes.length >= mark.length && Arrays.equals(mark, Arrays.copyOf(bytes, mark.length));
    }

    boolean exists() {
        return exists;
    }

    /** The text with its own line ends, and without the byte-order mark. */
    String text() {
        // This refuses the bytes that would not survive being decoded and encoded again.
        Text.decode(bytes);
        String text = new String(bytes, marked.orElse(UTF_8));
        return text.startsWith(BOM) ? text.substring(1) : text;
    }

    /** Refuses a file that a rename would replace against its owner's wishes. */
    void checkReplaceable() throws IOException {
        if (!exists) {
            return;
        }
        if (!Files.isWritable(path) || !Files.getPosixFilePermissions(path).contains(PosixFilePermission.OWNER_WRITE)) {
            throw new UnreadableException("it is read-only; make it writable, or edit it by hand");
        }
        if (Files.getAttribute(path, "unix:nlink") instanceof Integer links && links > 1) {
            throw new UnreadableException("it has hard links, which replacing it would cut; edit it by hand");
        }
    }

    /** Replaces the file in one step. A new one is readable by others only if it is {@code shared}. */
    void save(String text, boolean shared) throws IOException {
        Path folder = Files.createDirectories(requireNonNull(path.getParent()));
        var permissions = PosixFilePermissions.fromString(shared && !exists ? "rw-rw-rw-" : "rw-------");
        Path draft =
                Files.createTempFile(folder, ".cogwheel-", ".tmp", PosixFilePermissions.asFileAttribute(permissions));
        try {
            Files.write(draft, marked.map((BOM + text)::getBytes).orElseGet(() -> text.getBytes(UTF_8)));
            try (FileChannel written = FileChannel.open(draft, StandardOpenOption.WRITE)) {
                written.force(true);
            }
            if (exists) {
                copyRightsTo(draft);
            }
            // A running tool may write its own file at any time.
            if (!Arrays.equals(load(), bytes)) {
                throw new UnreadableException("another program changed it meanwhile; run init again");
            }
            Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    private void copyRightsTo(Path draft) throws IOException {
        PosixFileAttributes original = Files.readAttributes(path, PosixFileAttributes.class);
        PosixFileAttributeView view = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
        view.setOwner(original.owner());
        view.setGroup(original.group());
        view.setPermissions(original.permissions());
    }
}
