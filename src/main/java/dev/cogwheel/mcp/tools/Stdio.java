package dev.cogwheel.mcp.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;

/** One message a line. A bad line is refused alone, and what was asked before the input ended is still answered. */
public record Stdio(Protocol protocol, Caller caller, PrintStream out) {
    private static final int MAX_CALLS = 16;

    public void serve(InputStream input) throws IOException {
        InputStream in = new BufferedInputStream(input);
        Semaphore room = new Semaphore(MAX_CALLS);
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        try (ExecutorService calls = Executors.newVirtualThreadPerTaskExecutor()) {
            boolean more = true;
            while (more) {
                more = readLine(in, line);
                byte[] message = line.toByteArray();
                if (message.length > Protocol.MAX_MESSAGE) {
                    write(protocol.tooLarge());
                } else if (!new String(message, UTF_8).isBlank()) {
                    room.acquireUninterruptibly();
                    calls.execute(() -> {
                        try {
                            protocol.answer(message, caller).ifPresent(this::write);
                        } finally {
                            room.release();
                        }
                    });
                }
            }
        }
    }

    /** Keeps one byte past the limit, and says whether more may follow. */
    private static boolean readLine(InputStream in, ByteArrayOutputStream line) throws IOException {
        line.reset();
        int next;
        while ((next = in.read()) >= 0 && next != '\n') {
            if (line.size() <= Protocol.MAX_MESSAGE) {
                line.write(next);
            }
        }
        return next >= 0;
    }

    private synchronized void write(Protocol.Reply reply) {
        out.writeBytes((reply.message() + "\n").getBytes(UTF_8));
        out.flush();
    }
}
