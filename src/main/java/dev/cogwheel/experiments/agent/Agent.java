package dev.cogwheel.experiments.agent;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.ModelTarget;
import dev.cogwheel.experiments.agent.Answer.Ending;
import dev.cogwheel.experiments.tools.Toolbox;
import dev.cogwheel.net.Network;
import dev.cogwheel.reconcile.Surroundings;
import dev.cogwheel.text.Text;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** A model with its tools. Safe for many threads, which share one allowance of requests in flight. */
public final class Agent {
    private static final int MAX_CALLS_PER_TURN = 32;
    private static final int MAX_RESULT_FOR_MODEL = 256 << 10;

    private final Dialect dialect;
    private final Requests requests;
    private final Toolbox tools;
    private final int maxTurns;

    Agent(Connection connection, Toolbox tools, int maxTurns, int concurrency, Patience patience) {
        this.dialect = connection.dialect();
        this.requests = new Requests(connection, new Throttle(concurrency), patience);
        this.tools = tools;
        this.maxTurns = maxTurns;
    }

    /**
     * Reads the target's Secret, and makes no request.
     *
     * @param field where the spec gives the target, for messages
     */
    public static Agent connect(
            String field,
            ModelTarget target,
            String namespace,
            Surroundings surroundings,
            Instant freshSince,
            Network network,
            Toolbox tools,
            int maxTurns,
            int concurrency) {
        return new Agent(
                Connection.to(field, target, namespace, surroundings, freshSince, network),
                tools,
                maxTurns,
                concurrency,
                Patience.USUAL);
    }

    /**
     * Runs one trial.
     *
     * @throws Failure where there is no answer to judge, or the thread is interrupted, which it then stays
     */
    public Answer ask(Question question) {
        Offer offer = new Offer(tools.tools(), question.toolOverrides(), dialect.longestToolName());
        ObjectNode request = dialect.request(question, offer.tools());
        Transcript transcript = new Transcript();
        CallIds ids = new CallIds();
        for (int number = 1; ; number++) {
            Requests.Answered answered = requests.send(request);
            Turn turn = dialect.read(answered.body(), ids);
            transcript.add(turn, answered.took());
            if (turn.calls().isEmpty()) {
                return transcript.end(turn.ending());
            }
            Ending ending = turn.calls().size() > MAX_CALLS_PER_TURN ? Ending.TRUNCATED : turn.ending();
            if (ending != Ending.COMPLETE || number >= maxTurns) {
                // No model would read the results, and a tool may have effects.
                Toolbox.Result notRun = new Toolbox.Result("Not run: the trial ended here.", true);
                turn.calls().stream()
                        .limit(MAX_CALLS_PER_TURN)
                        .forEach(use -> transcript.add(offer.original(use.name()), use, notRun, Duration.ZERO));
                return transcript.end(ending == Ending.COMPLETE ? Ending.OUT_OF_TURNS : ending);
            }
            List<Dialect.Outcome> outcomes = new ArrayList<>();
            for (Turn.Use use : turn.calls()) {
                long start = System.nanoTime();
                Toolbox.Result result = run(use, offer);
                transcript.add(offer.original(use.name()), use, result, Duration.ofNanos(System.nanoTime() - start));
                outcomes.add(
                        new Dialect.Outcome(use.id(), Text.cut(result.text(), MAX_RESULT_FOR_MODEL), result.error()));
            }
            dialect.extend(request.withArrayProperty("messages").add(turn.replay()), outcomes);
        }
    }

    private Toolbox.Result run(Turn.Use use, Offer offer) {
        if (Thread.currentThread().isInterrupted()) {
            throw Requests.stopped();
        }
        if (!offer.has(use.name())) {
            return new Toolbox.Result("You called a tool that does not exist. " + offer.listing(), true);
        }
        if (!(Json.read(use.arguments()) instanceof ObjectNode arguments)) {
            return new Toolbox.Result("Your arguments are not a JSON object: " + Text.cut(use.arguments(), 1000), true);
        }
        return tools.call(offer.original(use.name()), arguments);
    }
}
