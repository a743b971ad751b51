package dev.cogwheel.cli;

import dev.cogwheel.experiments.RunnerPod;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(name = "run-trials", hidden = true, description = "Does one pod's share of a run. A runner Job calls it.")
@io.quarkus.runtime.annotations.RegisterForReflection
final class RunTrialsCommand implements Callable<Integer> {
    @Override
    public Integer call() throws InterruptedException {
        new RunnerPod().run(Integer.parseInt(System.getenv().getOrDefault("JOB_COMPLETION_INDEX", "0")));
        return 0;
    }
}
