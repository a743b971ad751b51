package dev.cogwheel.supervisor;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.text.Text;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The JSON-lines protocol with one process: numbers what is sent, and matches what comes back. */
final class Wire {
    static final int MAX_LINE = 16 << 20;
    static final int MAX_BACKLOG = 64;
    private static final int EXCERPT = 1024;

    private final String name;
    private final Duration requestTimeout;
    private final Consumer<String> log;
    private final Runnable onReady;
    private final Pattern ownId;
    private final Pattern idField;
    private final AtomicLong ids = new AtomicLong();
    private final BlockingQueue<byte[]> outbox = new LinkedBlockingQueue<>();

    /** The requests that the worker still owes an answer, whether or not their callers wait. */
    private final NavigableMap<Long, Call> calls = new TreeMap<>();

    /** The request whose stream ends with the reply to each health command. */
    private final Map<Long, Long> trailers = new HashMap<>();

    private long lastProgress;
    private boolean heard;
    private @Nullable String failure;
    private volatile boolean ready;

    Wire(String name, Duration requestTimeout, Consumer<String> log, Runnable onReady) {
        this.name = name;
        this.requestTimeout = requestTimeout;
        this.log = log;
        this.onReady = onReady;
        this.ownId = Pattern.compile(Pattern.quote(name) + "-([0-9]{1,18})");
        this.idField = Pattern.compile("\"id\"\\s*:\\s*\"" + ownId.pattern() + "\"");
    }

    Call request(String op, ObjectNode data) {
        long id = ids.incrementAndGet();
        // Workers take a default for a field that is missing, and choke on one that is null.
        data.properties().removeIf(field -> field.getValue().isNull());
        byte[] line = Json.line(
                message(id, "request").put("module", name).put("op", op).set("data", data));
        if (line.length - 1 > MAX_LINE) {
            throw new Refusal(413, "the request would make a line of more than 16 MiB");
        }
        // The call outlives a caller that gives up, and must not keep the line's memory.
        WeakReference<byte[]> unsent = new WeakReference<>(line);
        Call call = new Call(requestTimeout, () -> withdraw(id, unsent.get()));
        synchronized (this) {
            if (failure != null) {
                throw new Refusal(503, failure);
            }
            if (calls.size() >= MAX_BACKLOG) {
                throw new Refusal(429, "worker " + name + " already has " + MAX_BACKLOG + " requests to answer");
            }
            if (calls.isEmpty()) {
                lastProgress = System.nanoTime();
            }
            calls.put(id, call);
            outbox.add(line);
            // This op is known to stream, so it ends even with no chunk, and ahead of later requests.
            if (op.equals("stream")) {
                trail(id, call);
            }
        }
        return call;
    }

    private synchronized void withdraw(long id, byte @Nullable [] line) {
        if (line != null && outbox.remove(line)) {
            calls.remove(id);
        }
    }

    long command(String command) {
        long id = ids.incrementAndGet();
        outbox.add(Json.line(message(id, "command").put("command", command)));
        return id;
    }

    private ObjectNode message(long id, String type) {
        return Json.object()
                .put("id", name + "-" + id)
                .put("type", type)
                .put("ts", Instant.now().truncatedTo(ChronoUnit.MILLIS).toString());
    }

    /** Writes until the pipe breaks. It has a thread of its own because a busy worker's pipe fills. */
    void write(OutputStream stdin) throws InterruptedException {
        try (stdin) {
            while (true) {
                stdin.write(outbox.take());
                stdin.flush();
            }
        } catch (IOException _) {
            // A pipe that breaks has ended.
        }
    }

    void receive(byte[] line, boolean whole) {
        // Stray text with no line feed, such as a progress bar, runs into the next message.
        int start = IntStream.range(0, line.length)
                .filter(at -> line[at] == '{')
                .findFirst()
                .orElse(0);
        ObjectNode message =
                whole ? Json.parse(start == 0 ? line : Arrays.copyOfRange(line, start, line.length)) : null;
        boolean understood = whole ? (message != null && accept(message)) : refuseLong(line);
        String stray = Text.oneLine(head(line, understood ? start : line.length));
        if (!stray.isEmpty()) {
            log.accept("skipped on stdout: " + stray);
        }
    }

    private synchronized boolean accept(ObjectNode message) {
        if (!ready
                && (message.path("event").asText().equals("ready")
                        || message.path("status").asText().equals("ready"))) {
            ready = true;
            onReady.run();
            return true;
        }
        if (message.path("id").asText().equals("__parse_error__")) {
            return refuseUnread(message);
        }
        Matcher own = ownId.matcher(message.path("id").asText());
        if (!own.matches()) {
            return false;
        }
        long id = Long.parseLong(own.group(1));
        heard = true;
        lastProgress = System.nanoTime();
        Call call = calls.get(id);
        if (call == null) {
            commandAnswered(id);
            return true;
        }
        switch (message.path("type").asText()) {
            case "response" -> {
                calls.remove(id);
                call.deliver(new Answer.Result(message.hasNonNull("result") ? message.path("result") : Json.object()));
            }
            case "error" -> {
                calls.remove(id);
                call.fail(Refusal.of(message));
            }
            case "event" -> {
                if (message.hasNonNull("chunk")
                        || message.path("done").asBoolean()
                        || message.path("event").asText().endsWith("chunk")) {
                    trail(id, call);
                    call.deliver(new Answer.Chunk(Json.line(message)));
                }
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    /** {@code done} may come early, but a worker reads its next line only when the stream is over. */
    private void trail(long id, Call call) {
        if (call.beginStream()) {
            trailers.put(command("health"), id);
        }
    }

    private void commandAnswered(long id) {
        Long request = trailers.remove(id);
        Call streamed = request == null ? null : calls.remove(request);
        if (streamed != null) {
            streamed.deliver(new Answer.EndOfStream());
        }
        // The worker has read past these and nobody waits, so they must not fill the backlog for ever.
        calls.headMap(id).values().removeIf(Call::abandoned);
    }

    /** A worker that could not read a line knows no id. It takes them in order, so this is the oldest unanswered. */
    private boolean refuseUnread(ObjectNode error) {
        Optional<Call> oldest =
                calls.values().stream().filter(call -> !call.answered()).findFirst();
        oldest.ifPresent(call -> {
            calls.values().remove(call);
            call.fail(Refusal.of(error));
        });
        return oldest.isPresent();
    }

    private synchronized boolean refuseLong(byte[] line) {
        String head = head(line, line.length);
        if (!head.stripLeading().startsWith("{")) {
            return false;
        }
        Matcher named = idField.matcher(head + new String(line, line.length - EXCERPT, EXCERPT, UTF_8));
        // With no id in sight, it answers the oldest request: workers take them in order.
        Long id = named.find() ? Long.valueOf(named.group(1)) : calls.ceilingKey(0L);
        Call call = id == null ? null : calls.remove(id);
        if (call == null) {
            return false;
        }
        heard = true;
        lastProgress = System.nanoTime();
        call.fail(new Refusal(502, "worker " + name + " answered with a line of more than 16 MiB"));
        return true;
    }

    private static String head(byte[] line, int length) {
        return new String(line, 0, Math.min(length, EXCERPT), UTF_8);
    }

    boolean ready() {
        return ready;
    }

    /** Whether the worker has answered anything since this was last asked. */
    synchronized boolean takeHeard() {
        boolean was = heard;
        heard = false;
        return was;
    }

    /** Whether a request excuses silence. Newer requests do not extend the excuse, or traffic would hide a hang. */
    synchronized boolean busy() {
        return !calls.isEmpty() && System.nanoTime() - lastProgress < requestTimeout.toNanos();
    }

    synchronized int backlog() {
        return calls.size();
    }

    /** Fails every waiting request, and all later ones. */
    synchronized void fail(String reason) {
        String message = "worker " + name + " failed: " + reason;
        failure = message;
        calls.values().forEach(call -> call.fail(new Refusal(502, message)));
        calls.clear();
    }
}
