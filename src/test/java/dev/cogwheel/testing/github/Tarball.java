package dev.cogwheel.testing.github;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Set;
import java.util.zip.GZIPOutputStream;

/** A commit as {@code git archive} packs it, below one folder and without the ignored paths. */
record Tarball(String folder, GitCommit commit, Set<String> ignored) {
    private static final int BLOCK = 512;
    private static final int NAME_LENGTH = 100;
    private static final byte[] NOTHING = {};

    byte[] bytes() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new BufferedOutputStream(new GZIPOutputStream(bytes))) {
            write(
                    out,
                    'g',
                    "pax_global_header",
                    "",
                    pax("comment", commit.sha()).getBytes(UTF_8));
            add(out, '5', folder + "/", "", NOTHING);
            addTree(out, "", commit.tree());
            out.write(new byte[2 * BLOCK]);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private void addTree(OutputStream out, String prefix, GitTree tree) throws IOException {
        for (GitTree.Item item : tree.items()) {
            String path = prefix + item.path();
            if (ignored.contains(path)) {
                continue;
            }
            String name = folder + "/" + path;
            GitEntry entry = item.entry();
            switch (entry.object()) {
                case GitBlob blob
                when entry.kind() == GitEntry.Kind.SYMLINK ->
                    add(out, '2', name, new String(blob.content(), UTF_8), NOTHING);
                case GitBlob blob -> add(out, '0', name, "", blob.content());
                case GitTree subtree -> {
                    add(out, '5', name + "/", "", NOTHING);
                    addTree(out, path + "/", subtree);
                }
                // A submodule is an empty directory.
                case null, default -> add(out, '5', name + "/", "", NOTHING);
            }
        }
    }

    private void add(OutputStream out, char type, String name, String target, byte[] content) throws IOException {
        String extended = (fits(name) ? "" : pax("path", name)) + (fits(target) ? "" : pax("linkpath", target));
        if (!extended.isEmpty()) {
            write(out, 'x', commit.sha() + ".paxheader", "", extended.getBytes(UTF_8));
        }
        // Placeholders, as in Git, so that a reader which skips pax headers cannot seem to work.
        write(out, type, fits(name) ? name : commit.sha() + ".data", fits(target) ? target : "see paxheader", content);
    }

    private static boolean fits(String name) {
        return name.length() <= NAME_LENGTH && name.chars().allMatch(c -> c < 128);
    }

    /** Returns a pax record, which starts with its length, counting the digits of that length. */
    private static String pax(String key, String value) {
        String rest = " " + key + "=" + value + "\n";
        int size = rest.getBytes(UTF_8).length;
        int estimate = size + Integer.toString(size).length();
        int length = size + Integer.toString(estimate).length();
        return length + rest;
    }

    private void write(OutputStream out, char type, String name, String target, byte[] content) throws IOException {
        byte[] header = new byte[BLOCK];
        put(header, 0, name);
        put(header, 100, type == '5' ? "0000775" : type == '2' ? "0000777" : "0000664");
        put(header, 108, octal(0, 7)); // Owner
        put(header, 116, octal(0, 7)); // Group
        put(header, 124, octal(content.length, 11));
        put(header, 136, octal(commit.at().getEpochSecond(), 11));
        put(header, 148, " ".repeat(8)); // The checksum counts its own field as spaces.
        header[156] = (byte) type;
        put(header, 157, target);
        put(header, 257, "ustar");
        put(header, 263, "00");
        int checksum = 0;
        for (byte b : header) {
            checksum += Byte.toUnsignedInt(b);
        }
        put(header, 148, octal(checksum, 7) + "\0");
        out.write(header);
        out.write(content);
        out.write(new byte[Math.floorMod(-content.length, BLOCK)]);
    }

    private static String octal(long value, int width) {
        String digits = Long.toOctalString(value);
        return "0".repeat(width - digits.length()) + digits;
    }

    private static void put(byte[] header, int offset, String text) {
        System.arraycopy(text.getBytes(US_ASCII), 0, header, offset, text.length());
    }
}
