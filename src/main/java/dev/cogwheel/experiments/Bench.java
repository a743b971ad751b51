package dev.cogwheel.experiments;

import static java.util.Objects.requireNonNull;

import dev.cogwheel.experiments.agent.Agent;
import dev.cogwheel.experiments.agent.Answer;
import dev.cogwheel.experiments.agent.Question;
import dev.cogwheel.experiments.report.Trial;
import dev.cogwheel.experiments.tools.McpToolbox;
import dev.cogwheel.experiments.tools.Toolbox;
import dev.cogwheel.net.Network;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.Surroundings;
import dev.cogwheel.text.Text;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The model, the judge and the tools of one run. The operator, a pod and the command line all do their chores here. */
final class Bench implements AutoCloseable {
    private static final int JUDGE_TOKENS = 2048;

    private final Matrix matrix;
    private final int concurrency;
    private final Toolbox tools;
    private final Agent target;
    private final @Nullable Agent judge;

    /** Reads the Secrets, and makes no request. */
    Bench(Matrix matrix, int concurrency, String namespace, Surroundings surroundings, Network network) {
        Definition definition = matrix.definition;
        Instant now = Instant.now();
        this.matrix = matrix;
        this.concurrency = concurrency;
        this.tools = McpToolbox.connect(definition.tools(), namespace, surroundings, now, network);
        this.target = Agent.connect(
                "spec.target",
                definition.target(),
                namespace,
                surroundings,
                now,
                network,
                tools,
                definition.maxTurns(),
                concurrency);
        this.judge = definition.judge() == null
                ? null
                : Agent.connect(
                        "spec.judge",
                        definition.judge(),
                        namespace,
                        surroundings,
                        now,
                        network,
                        McpToolbox.connect(List.of(), namespace, surroundings, now, network),
                        1,
                        concurrency);
    }

    /** Returns when all are done, when {@code recorder} answers false, or when this thread is interrupted. */
    void work(List<Chore> chores, Map<String, String> heard, Predicate<Chore.Done> recorder)
            throws InterruptedException {
        Queue<Chore> left = new ConcurrentLinkedQueue<>(chores);
        CompletableFuture<Void> ended = new CompletableFuture<>();
        AtomicInteger working = new AtomicInteger(concurrency);
        try (ExecutorService workers = Executors.newVirtualThreadPerTaskExecutor()) {
            for (int i = 0; i < concurrency; i++) {
                workers.execute(() -> {
                    try {
                        for (Chore chore = left.poll(); chore != null && !ended.isDone(); chore = left.poll()) {
                            Chore.Done done = perform(chore, heard);
                            // An interrupted trial looks like an outage, and was none.
                            if (ended.isDone() || !recorder.test(done)) {
                                ended.complete(null);
                            }
                        }
                    } catch (RuntimeException e) {
                        ended.completeExceptionally(e);
                    } finally {
                        if (working.decrementAndGet() == 0) {
                            ended.complete(null);
                        }
                    }
                });
            }
            try {
                ended.get();
            } catch (ExecutionException e) {
                throw Failure.of((RuntimeException) requireNonNull(e.getCause()));
            } finally {
                ended.complete(null);
                workers.shutdownNow();
            }
        }
    }

    private Chore.Done perform(Chore chore, Map<String, String> heard) {
        Slot slot = chore.slot();
        Matrix.Cell cell = matrix.cell(slot.variant(), slot.task());
        Question question = cell.question(heard);
        AtomicLong tokens = new AtomicLong();
        try {
            Answer answer = chore.stored() != null ? chore.stored() : counted(target.ask(question), tokens);
            var score = cell.rubric()
                    .score(
                            question.prompt(),
                            answer,
                            (system, prompt) -> counted(
                                            requireNonNull(judge)
                                                    .ask(new Question(
                                                            requireNonNull(matrix.definition.judge())
                                                                    .model(),
                                                            system,
                                                            Map.of(),
                                                            prompt,
                                                            JUDGE_TOKENS)),
                                            tokens)
                                    .content());
            String transcript = Json.write(answer);
            return new Chore.Done(
                    new Trial(
                            slot.variant(),
                            slot.task(),
                            slot.repeat(),
                            slot.retry(),
                            score.failures().isEmpty() ? Trial.Verdict.PASSED : Trial.Verdict.FAILED,
                            score.failures(),
                            score.modelGraded(),
                            cell.hash(),
                            cell.rubricHash(),
                            Text.sha256(transcript),
                            tokens.get(),
                            answer.latencyMillis(),
                            chore.storedBy()),
                    transcript,
                    false);
        } catch (RuntimeException e) {
            Failure failure = Failure.of(e);
            return new Chore.Done(
                    new Trial(
                            slot.variant(),
                            slot.task(),
                            slot.repeat(),
                            slot.retry(),
                            Trial.Verdict.ERRORED,
                            List.of(Text.cut(failure.getMessage(), 500)),
                            false,
                            cell.hash(),
                            cell.rubricHash(),
                            "",
                            tokens.get(),
                            0,
                            ""),
                    null,
                    failure instanceof Failure.Terminal && !failure.reason().equals("RequestRejected"));
        }
    }

    private static Answer counted(Answer answer, AtomicLong tokens) {
        tokens.addAndGet(answer.tokens());
        return answer;
    }

    @Override
    public void close() {
        tools.close();
    }
}
