package dev.cogwheel.supervisor;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.supervisor.WorkerStatus.State;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps one worker running: starts it, probes it, restarts it and stops it, all on one thread. */
final class Worker {
    private static final int MISSES_TO_DEGRADE = 2;
    private static final int MISSES_TO_KILL = 3;

    private final ModuleSpec.WorkerSpec spec;
    private final ModuleSpec module;
    private final Timings timings;
    private final OomKills oomKills;
    private final Consumer<String> log;
    private final Semaphore news = new Semaphore(0);
    private final Thread thread;

    private volatile boolean stopping;
    private volatile boolean restarting;
    private volatile @Nullable Wire serving;
    private State state = State.STARTING;
    private long pid;
    private int restarts;
    private long starts;
    private String lastError = "";

    Worker(ModuleSpec.WorkerSpec spec, ModuleSpec module, Timings timings, OomKills oomKills, Consumer<String> log) {
        this.spec = spec;
        this.module = module;
        this.timings = timings;
        this.oomKills = oomKills;
        this.log = line -> log.accept("[" + spec.name() + "] " + line);
        this.thread = Thread.ofPlatform().daemon().name("worker-" + spec.name()).unstarted(this::live);
    }

    ModuleSpec.WorkerSpec spec() {
        return spec;
    }

    void start() {
        thread.start();
    }

    Call request(String op, ObjectNode data) {
        Wire wire = serving;
        if (wire == null) {
            throw new Refusal(503, "worker " + spec.name() + " is " + Json.title(status().state()));
        }
        return wire.request(op, data);
    }

    boolean serves() {
        return serving != null;
    }

    synchronized WorkerStatus status() {
        Wire wire = serving;
        return new WorkerStatus(
                spec.name(), state, pid, restarts, starts, wire == null ? 0 : wire.backlog(), lastError);
    }

    /** Replaces the process, with a full allowance of restarts. It does not wait. */
    synchronized void restart() {
        restarting = true;
        serving = null;
        state = State.STARTING;
        news.release();
    }

    synchronized void stop() {
        stopping = true;
        serving = null;
        news.release();
    }

    void awaitStop() throws InterruptedException {
        thread.join();
    }

    private void live() {
        try {
            while (!stopping) {
                run();
                if (!asked()) {
                    backOff();
                }
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
        synchronized (this) {
            state = State.STOPPED;
        }
    }

    private void run() throws InterruptedException {
        synchronized (this) {
            restarts = restarting ? 0 : restarts;
            restarting = false;
            state = State.STARTING;
            starts++;
        }
        Wire wire = new Wire(spec.name(), module.requestTimeout(), log, news::release);
        Subprocess process;
        try {
            process = new Subprocess(spec.command(), wire, oomKills, log, news::release);
        } catch (IOException e) {
            String reason = String.valueOf(e.getMessage());
            log.accept(reason);
            ended(reason);
            return;
        }
        synchronized (this) {
            pid = process.pid();
        }
        String failure = tend(process, wire);
        if (failure == null) {
            process.askToExit(timings.afterShutdown());
        } else {
            synchronized (this) {
                enter(State.DEGRADED, null);
                lastError = process.explain(failure);
            }
            wire.fail(failure);
            log.accept(failure);
        }
        process.kill(timings.afterSigterm());
        ended(failure == null ? null : process.explain(failure));
    }

    /** Returns why the process failed, or null when a stop or a restart is asked for. */
    private @Nullable String tend(Subprocess process, Wire wire) throws InterruptedException {
        BooleanSupplier gone = () -> process.ending() != null;
        if (!await(module.startupTimeout(), () -> wire.ready() || gone.getAsBoolean())) {
            return "was not ready within startupTimeout";
        }
        if (!wire.ready()) {
            return process.ending();
        }
        long healthySince = System.nanoTime();
        int misses = 0;
        while (misses < MISSES_TO_KILL) {
            enter(misses < MISSES_TO_DEGRADE ? State.HEALTHY : State.DEGRADED, wire);
            process.probe();
            boolean over = await(module.healthInterval(), gone);
            if (wire.takeHeard()) {
                misses = 0;
                if (System.nanoTime() - healthySince >= timings.healthyStretch().toNanos()) {
                    forgive();
                }
            } else if (!wire.busy()) {
                misses++;
                healthySince = System.nanoTime();
            }
            if (over) {
                return process.ending();
            }
        }
        return "hung: it missed " + MISSES_TO_KILL + " health probes";
    }

    private void backOff() throws InterruptedException {
        int used = status().restarts();
        if (used >= module.maxRestarts()) {
            log.accept("is out of restarts");
            enter(State.CRASHED, null);
            while (!asked()) {
                news.acquire();
            }
            return;
        }
        enter(State.DEGRADED, null);
        if (!await(timings.backoff(used), () -> false)) {
            synchronized (this) {
                restarts++;
            }
        }
    }

    private synchronized void enter(State next, @Nullable Wire wire) {
        if (!asked()) {
            state = next;
            serving = wire;
        }
    }

    private synchronized void forgive() {
        restarts = 0;
    }

    private synchronized void ended(@Nullable String error) {
        pid = 0;
        lastError = error == null ? lastError : error;
    }

    private boolean asked() {
        return stopping || restarting;
    }

    /** Waits for the condition, a stop or a restart. False means that the time ran out. */
    private boolean await(Duration limit, BooleanSupplier condition) throws InterruptedException {
        long deadline = System.nanoTime() + limit.toNanos();
        while (!asked() && !condition.getAsBoolean()) {
            if (!news.tryAcquire(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)) {
                return false;
            }
        }
        return true;
    }
}
