package dev.cogwheel.bench;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;

/** What {@code make bench} runs. Its arguments name the works to measure, and none means all. */
public final class Benchmarks {
    private interface Work {
        void measure(Figures figures) throws Exception;
    }

    private Benchmarks() {}

    public static void main(String... names) throws Exception {
        Map<String, Work> works = new LinkedHashMap<>();
        works.put("start", StartBench::measure);
        works.put("issues", IssueSetBench::measure);
        works.put("paths", PathBench::measure);
        works.put("queue", QueueBench::measure);
        works.put("trials", TrialBench::measure);
        works.put("supervisor", SupervisorBench::measure);
        if (!works.keySet().containsAll(List.of(names))) {
            System.err.println("WORK takes any of: " + String.join(" ", works.keySet()));
            System.exit(1);
        }
        java.util.logging.Logger.getLogger("").setLevel(Level.OFF);
        System.out.println(Usage.machine());
        Figures figures = new Figures();
        try {
            for (String name : names.length == 0 ? works.keySet() : List.of(names)) {
                works.get(name).measure(figures);
            }
        } catch (Exception | AssertionError e) {
            e.printStackTrace();
            System.exit(1);
        }
        System.out.println("\n" + figures.verdict());
        System.exit(figures.allHold() ? 0 : 1);
    }
}
