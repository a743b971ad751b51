package dev.cogwheel.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** What a program cost, as Linux counts it. */
record Usage(double seconds, double cpuSeconds, double peakMib) {
    private static final double TICKS_PER_SECOND = 100;

    /** Runs a program to its end, which must be this exit code. No other child of this process may end meanwhile. */
    static Usage of(ProcessBuilder program, int exit) throws IOException, InterruptedException {
        Path output = Rig.FOLDER.resolve("output.log");
        double cpuBefore = childrensCpu();
        long start = System.nanoTime();
        Process process = program.redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        double peak = 0;
        while (!process.waitFor(50, TimeUnit.MILLISECONDS)) {
            peak = Math.max(peak, peakMib(process.pid()));
        }
        Usage usage = new Usage(secondsSince(start), childrensCpu() - cpuBefore, peak);
        assertThat(process.exitValue()).as("exit code; see %s", output).isEqualTo(exit);
        return usage;
    }

    static Usage median(List<Usage> runs) {
        return new Usage(
                percentile(runs.stream().map(Usage::seconds).toList(), 50),
                percentile(runs.stream().map(Usage::cpuSeconds).toList(), 50),
                percentile(runs.stream().map(Usage::peakMib).toList(), 50));
    }

    static double percentile(List<Double> samples, int percent) {
        return samples.stream().sorted().toList().get(Math.ceilDiv(samples.size() * percent, 100) - 1);
    }

    static double secondsSince(long nanos) {
        return (System.nanoTime() - nanos) / 1e9;
    }

    /** The most that was ever resident; 0 once the process has ended. */
    static double peakMib(long pid) {
        try {
            return Double.parseDouble(field(Path.of("/proc/" + pid + "/status"), "VmHWM", "0")
                            .replace("kB", ""))
                    / 1024;
        } catch (IOException _) {
            return 0;
        }
    }

    /** What this JVM's heap holds after a collection. */
    static double retainedMib() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1048576.0;
    }

    static String machine() throws IOException {
        OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        return "%d cores of %s, %d GiB, Java %s; load %.1f"
                .formatted(
                        system.getAvailableProcessors(),
                        field(Path.of("/proc/cpuinfo"), "model name", system.getArch()),
                        Math.round(system.getTotalMemorySize() / 1073741824.0),
                        System.getProperty("java.version"),
                        system.getSystemLoadAverage());
    }

    private static String field(Path file, String name, String otherwise) throws IOException {
        return Files.readAllLines(file).stream()
                .filter(line -> line.startsWith(name))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst()
                .orElse(otherwise);
    }

    private static double childrensCpu() throws IOException {
        String[] stat = Files.readString(Path.of("/proc/self/stat")).split(" ", -1);
        return (Long.parseLong(stat[15]) + Long.parseLong(stat[16])) / TICKS_PER_SECOND;
    }
}
