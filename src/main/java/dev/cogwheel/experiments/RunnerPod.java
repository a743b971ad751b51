package dev.cogwheel.experiments;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cogwheel.net.AddressGuard;
import dev.cogwheel.net.Call;
import dev.cogwheel.net.Http;
import dev.cogwheel.net.Network;
import dev.cogwheel.net.Proxies;
import dev.cogwheel.net.Reply;
import dev.cogwheel.net.Urls;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.Surroundings;
import dev.cogwheel.text.UnreadableException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a pod of a runner Job does: fetch its share from the leader, work it off, and hand in each result. */
public final class RunnerPod implements Surroundings {
    /** The header by which a standby names the leader. */
    public static final String LEADER = "cogwheel-leader";

    /** Longer than a change of leader takes. */
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Path mount = Path.of(RunnerJob.MOUNT);
    private final RunnerJob.Ticket ticket = RunnerJob.Ticket.read(
                    read(mount.resolve("run").resolve(RunnerJob.TICKET)))
            .orElseThrow(() -> new UnreadableException(
                    "another version of Cogwheel wrote the ticket; runners need the operator's own image"));
    private final Http operator = new Network(new AddressGuard(List.of()), new Proxies(Map.of())).trusting("");
    private volatile String address = ticket.settings().selfUrl();

    public void run(int index) throws InterruptedException {
        RunDesk.Share share = Json.read(new String(ask("?index=" + index, null).body(), UTF_8), RunDesk.Share.class);
        Network network = new Network(
                new AddressGuard(ticket.settings().allowedHosts()),
                new Proxies(ticket.settings().proxies()));
        try (Bench bench = new Bench(
                new Matrix(share.definition(), Integer.MAX_VALUE),
                share.concurrency(),
                ticket.namespace(),
                this,
                network)) {
            bench.work(
                    share.chores(),
                    share.heard(),
                    done -> ask("", Json.write(done)).status() == 202);
        }
    }

    /** Asks until the leader answers. One that has just taken over does not know the token at first. */
    private Reply ask(String query, @Nullable String body) {
        Instant deadline = Instant.now().plus(PATIENCE);
        String problem = "";
        while (Instant.now().isBefore(deadline) && !Thread.currentThread().isInterrupted()) {
            URI url = Urls.below(URI.create(address), "/runs/" + ticket.namespace() + "/" + ticket.name() + query);
            Optional<String> leader = Optional.empty();
            try {
                Reply reply = operator.send((body == null ? Call.get(url) : Call.json("POST", url, body))
                        .limitedTo(Duration.ofSeconds(20), 128 << 20)
                        .with("authorization", "Bearer " + ticket.token()));
                if (reply.ok()) {
                    return reply;
                }
                problem = "it answered " + reply.status();
                leader = reply.header(LEADER).map(place -> "http://" + place);
            } catch (Failure e) {
                problem = e.getMessage();
            }
            address = leader.orElse(ticket.settings().selfUrl());
            LockSupport.parkNanos(
                    Duration.ofMillis(leader.isPresent() ? 50 : 500).toNanos());
        }
        throw new Failure.Transient(
                "Unreachable", "the operator at " + ticket.settings().selfUrl() + " takes no results: " + problem);
    }

    @Override
    public Optional<Map<String, byte[]>> secret(String namespace, String name, Instant freshSince) {
        try (Stream<Path> files = Files.list(mount.resolve("secrets").resolve(name))) {
            return Optional.of(files.filter(Files::isRegularFile)
                    .collect(Collectors.toMap(file -> file.getFileName().toString(), RunnerPod::read)));
        } catch (IOException _) {
            return Optional.empty();
        }
    }

    @Override
    public Optional<Map<String, byte[]>> configMap(String namespace, String name) {
        return Optional.empty();
    }

    private static byte[] read(Path file) {
        try {
            return Files.readAllBytes(file);
        } catch (IOException _) {
            throw new UnreadableException(file + " cannot be read; this command is for the pods of a runner Job");
        }
    }
}
