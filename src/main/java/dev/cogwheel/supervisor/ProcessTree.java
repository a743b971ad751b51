package dev.cogwheel.supervisor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A process and all that it starts. An orphan is nobody's descendant, so it is found by what it inherits: the root's own
 * session, where there is {@code setsid}, or a mark in its environment. Without {@code /proc}, only those that
 * {@link #survey} saw in time are known.
 */
final class ProcessTree {
    private static final Optional<Path> SETSID = find("setsid");
    private static final Pattern STAT = Pattern.compile("(?s).*\\) (\\S) \\d+ \\d+ (\\d+)(?: \\S+){15} (\\d+) .*");
    private static final Pattern NOT_ASCII = Pattern.compile("\\P{ASCII}+");
    private static final String MARK = "COGWHEEL_PROCESS_TREE";
    private static final Duration POLL = Duration.ofMillis(20);
    private static final Duration AFTER_SIGKILL = Duration.ofSeconds(5);

    private record Stat(boolean zombie, long session, long started) {}

    private final String mark = UUID.randomUUID().toString();
    private final Process root;
    private final long started;
    private final Set<ProcessHandle> known = new HashSet<>();

    ProcessTree(List<String> command) throws IOException {
        if (find(command.getFirst()).isEmpty()) {
            boolean exists = command.getFirst().contains("/") && new File(command.getFirst()).exists();
            throw new IOException("command not found: " + command.getFirst() + (exists ? " is not executable" : ""));
        }
        ProcessBuilder builder =
                new ProcessBuilder(Stream.concat(SETSID.map(Path::toString).stream(), intact(command).stream())
                        .toList());
        builder.environment().remove(Supervisor.TOKEN_VARIABLE);
        builder.environment().put(MARK, mark);
        root = builder.start();
        started = stat(root.toHandle())
                .or(() -> stat(ProcessHandle.current()))
                .map(Stat::started)
                .orElse(0L);
        known.add(root.toHandle());
    }

    /** Where no locale is set, as in many images, a JVM passes '?' for all that is not ASCII. A shell can spell it. */
    private static List<String> intact(List<String> command) {
        if (command.stream().noneMatch(word -> NOT_ASCII.matcher(word).find())) {
            return command;
        }
        return List.of(
                "/bin/sh", "-c", command.stream().map(ProcessTree::quoted).collect(joining(" ", "exec ", "")));
    }

    private static String quoted(String word) {
        return NOT_ASCII.matcher("'" + word.replace("'", "'\\''") + "'").replaceAll(run -> {
            StringBuilder octal = new StringBuilder();
            for (byte unit : run.group().getBytes(UTF_8)) {
                octal.append('\\').append(Integer.toOctalString(Byte.toUnsignedInt(unit)));
            }
            return Matcher.quoteReplacement("'\"$(printf '" + octal + "')\"'");
        });
    }

    private static Optional<Path> find(String program) {
        Stream<File> places = program.contains("/")
                ? Stream.of(new File(program))
                : Pattern.compile(":")
                        .splitAsStream(System.getenv().getOrDefault("PATH", "/bin:/usr/bin"))
                        .map(folder -> new File(folder.isEmpty() ? "." : folder, program));
        return places.filter(file -> file.isFile() && file.canExecute())
                .findFirst()
                .map(File::toPath);
    }

    Process root() {
        return root;
    }

    /** Notes the descendants of the moment, which may leave the session or lose their parent later. */
    void survey() {
        known.removeIf(process -> !process.isAlive());
        known.addAll(root.isAlive() ? root.descendants().toList() : List.of());
    }

    /** SIGTERM, then SIGKILL for what outlives the grace. Signals go through handles, which leave the pipes open. */
    void end(Duration grace) throws InterruptedException {
        living().forEach(ProcessHandle::destroy);
        untilGone(grace, _ -> {});
        untilGone(AFTER_SIGKILL, ProcessHandle::destroyForcibly);
        root.waitFor(AFTER_SIGKILL);
    }

    private void untilGone(Duration limit, Consumer<ProcessHandle> action) throws InterruptedException {
        long start = System.nanoTime();
        for (List<ProcessHandle> left = living();
                !left.isEmpty() && System.nanoTime() - start < limit.toNanos();
                left = living()) {
            left.forEach(action);
            Thread.sleep(POLL);
        }
    }

    private List<ProcessHandle> living() {
        survey();
        ProcessHandle.allProcesses()
                .filter(process -> stat(process)
                        .filter(stat -> stat.session() == root.pid() || (stat.started() >= started && marked(process)))
                        .isPresent())
                .forEach(known::add);
        // An orphan that has died is for init to reap, and no signal hastens that.
        return known.stream()
                .filter(process -> stat(process).filter(Stat::zombie).isEmpty())
                .toList();
    }

    private boolean marked(ProcessHandle process) {
        try {
            return Files.readString(Path.of("/proc/" + process.pid() + "/environ"), ISO_8859_1)
                    .contains(MARK + "=" + mark);
        } catch (IOException _) {
            return false;
        }
    }

    private static Optional<Stat> stat(ProcessHandle process) {
        try {
            Matcher fields = STAT.matcher(Files.readString(Path.of("/proc/" + process.pid() + "/stat"), ISO_8859_1));
            return fields.matches()
                    ? Optional.of(new Stat(
                            fields.group(1).equals("Z"),
                            Long.parseLong(fields.group(2)),
                            Long.parseLong(fields.group(3))))
                    : Optional.empty();
        } catch (IOException _) {
            return Optional.empty();
        }
    }
}
