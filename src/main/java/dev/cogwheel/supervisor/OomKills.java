package dev.cogwheel.supervisor;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The processes of this cgroup that the kernel has killed for lack of memory. */
final class OomKills {
    private static final Pattern V1 = Pattern.compile("(?m)^\\d+:(?:[^:]*,)?memory(?:,[^:]*)?:/(.*)$");
    private static final Pattern V2 = Pattern.compile("(?m)^0::/(.*)$");
    private static final Pattern COUNT = Pattern.compile("(?m)^oom_kill (\\d{1,18})$");

    private final List<Path> counters = new ArrayList<>();
    private long explained;

    /** @param root the folder that holds {@code proc} and {@code sys} */
    OomKills(Path root) {
        Path membership = root.resolve("proc/self/cgroup");
        look(root.resolve("sys/fs/cgroup/memory"), find(V1, membership), "memory.oom_control");
        look(root.resolve("sys/fs/cgroup"), find(V2, membership), "memory.events");
    }

    /** A container may have its own cgroup mounted at the top, while it is told the host's path to it. */
    private void look(Path mount, Optional<String> cgroup, String file) {
        cgroup.ifPresent(path -> counters.add(mount.resolve(path).resolve(file)));
        counters.add(mount.resolve(file));
    }

    /** Zero where nothing counts them. */
    long count() {
        return counters.stream()
                .flatMap(file -> find(COUNT, file).stream())
                .findFirst()
                .map(Long::parseLong)
                .orElse(0L);
    }

    /** Whether there was a kill since the count was {@code before}. Each kill explains one death. */
    synchronized boolean claim(long before) {
        long known = Math.max(before, explained);
        if (count() <= known) {
            return false;
        }
        explained = known + 1;
        return true;
    }

    private static Optional<String> find(Pattern pattern, Path file) {
        try {
            Matcher line = pattern.matcher(Files.readString(file));
            return line.find() ? Optional.of(line.group(1)) : Optional.empty();
        } catch (IOException _) {
            return Optional.empty();
        }
    }
}
