package dev.cogwheel.testing.github;

import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Describes a fault, which takes effect when one of the methods that return a {@link Fault} is called. */
public final class FaultBuilder {
    private final Faults faults;
    private final String method;
    private final Pattern path;
    private int skip;
    private int times = 1;

    FaultBuilder(Faults faults, String method, Pattern path) {
        this.faults = faults;
        this.method = method;
        this.path = path;
    }

    /** Hits this many requests instead of one. */
    public FaultBuilder times(int count) {
        times = count;
        return this;
    }

    /** Hits every matching request until the fault is closed. */
    public FaultBuilder always() {
        return times(Integer.MAX_VALUE);
    }

    /** Lets this many matching requests through first. */
    public FaultBuilder after(int count) {
        skip = count;
        return this;
    }

    /** Answers with an error without carrying out the request. Headers alternate names and values. */
    public Fault answer(int status, String message, String... headers) {
        if (headers.length % 2 != 0) {
            throw new IllegalArgumentException("Headers must alternate names and values");
        }
        Map<String, String> extra = new HashMap<>();
        for (int i = 0; i < headers.length; i += 2) {
            extra.put(headers[i], headers[i + 1]);
        }
        return add(
                Fault.Effect.replying(false, _ -> Reply.error(status, message).defaults(extra)));
    }

    /** Carries out the request but reports an error, as a gateway that timed out does. */
    public Fault performThenAnswer(int status) {
        return add(Fault.Effect.replying(true, _ -> Reply.error(status, "Server Error")));
    }

    /** Carries out the request and hangs up without a reply. */
    public Fault performThenDropConnection() {
        return add(Fault.Effect.replying(true, _ -> null));
    }

    /** Hangs up without carrying out the request. The JDK's client repeats a GET once when that happens. */
    public Fault dropConnection() {
        return add(Fault.Effect.replying(false, _ -> null));
    }

    /** Carries out the request and sends its reply once the latch opens. */
    public Fault performThenHold(CountDownLatch release) {
        return add(new Fault.Effect(() -> {}, true, UnaryOperator.identity(), release));
    }

    /** Runs the action, which may block or change the repository, and then serves the request normally. */
    public Fault before(Runnable action) {
        return add(new Fault.Effect(action, true, UnaryOperator.identity(), new CountDownLatch(0)));
    }

    /** Redirects without carrying out the request. */
    public Fault redirect(int status, URI location) {
        return add(Fault.Effect.replying(false, _ -> Reply.redirect(status, location.toString())));
    }

    private Fault add(Fault.Effect effect) {
        return faults.add(new Fault(new Fault.Trigger(method, path, skip, times), effect));
    }
}
