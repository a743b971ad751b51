package dev.cogwheel.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.cogwheel.text.Documents;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A table in a local file, for a command that has no cluster: a line with the format, then one for each change. */
public final class FileTable implements Table {
    private static final String FORMAT = "cogwheel table 1";
    private static final Pattern ANY_FORMAT = Pattern.compile("cogwheel table ([0-9]{1,9})");

    private final MemoryTable memory = new MemoryTable();
    private final Path file;
    private final FileChannel lock;
    private final BufferedWriter log;

    /** Takes the file as its only writer. */
    public FileTable(Path file) {
        this.file = file;
        try {
            Files.createDirectories(file.toAbsolutePath().getParent());
            lock = FileChannel.open(
                    file.resolveSibling(file.getFileName() + ".lock"),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.WRITE);
            if (lock.tryLock() == null) {
                lock.close();
                throw new UnreadableException(file + " is in use by another cogwheel");
            }
            read(file).entries().forEach(memory::put);
            rewrite();
            log = Files.newBufferedWriter(file, StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw unwritable(e);
        }
    }

    /** A copy, which is empty if there is no file. A last line that a crash cut off is passed over. */
    public static Table read(Path file) {
        MemoryTable table = new MemoryTable();
        if (!Files.exists(file)) {
            return table;
        }
        try {
            String text = Text.unixLines(new String(Files.readAllBytes(file), UTF_8));
            List<String> lines =
                    text.substring(0, text.lastIndexOf('\n') + 1).lines().toList();
            if (lines.isEmpty() || !lines.getFirst().equals(FORMAT)) {
                Matcher later = ANY_FORMAT.matcher(lines.isEmpty() ? "" : lines.getFirst());
                throw new UnreadableException(
                        later.matches()
                                ? "it has format " + later.group(1)
                                        + ", and this version of Cogwheel reads only 1, so upgrade if you can"
                                : "it is not in a format that this Cogwheel knows");
            }
            lines.stream()
                    .skip(1)
                    .flatMap(line -> Documents.readJson(line).stream())
                    .forEach(change -> {
                        if (change.has(1)) {
                            table.put(change.path(0).asText(), change.path(1).asText());
                        } else {
                            table.remove(change.path(0).asText());
                        }
                    });
            return table;
        } catch (IOException | UnreadableException e) {
            throw new UnreadableException(file + " cannot be read: " + e.getMessage() + "; delete it to start afresh");
        }
    }

    @Override
    public synchronized void put(String key, String value) {
        if (!memory.get(key).equals(Optional.of(value))) {
            memory.put(key, value);
            append(line(key, value));
        }
    }

    @Override
    public synchronized void remove(String key) {
        if (memory.get(key).isPresent()) {
            memory.remove(key);
            append(line(key));
        }
    }

    @Override
    public NavigableMap<String, String> entries() {
        return memory.entries();
    }

    @Override
    public void flush() {
        // Each change has been handed to the operating system already.
    }

    @Override
    public boolean superseded() {
        return false;
    }

    @Override
    public synchronized void close() {
        try (lock) {
            log.close();
        } catch (IOException e) {
            throw unwritable(e);
        }
    }

    private void append(String line) {
        try {
            log.append(line).flush();
        } catch (IOException e) {
            throw unwritable(e);
        }
    }

    /** Drops the changes that later ones undid. */
    private void rewrite() throws IOException {
        Path draft = file.resolveSibling(file.getFileName() + ".new");
        try (BufferedWriter out = Files.newBufferedWriter(draft)) {
            out.write(FORMAT + "\n");
            for (var entry : memory.entries().entrySet()) {
                out.write(line(entry.getKey(), entry.getValue()));
            }
        }
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }

    private static String line(String... parts) {
        ArrayNode change = JsonNodeFactory.instance.arrayNode();
        Stream.of(parts).forEach(change::add);
        return change + "\n";
    }

    private UnreadableException unwritable(IOException e) {
        return new UnreadableException(file + " cannot be written: " + e);
    }
}
