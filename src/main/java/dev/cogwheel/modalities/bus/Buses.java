package dev.cogwheel.modalities.bus;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.ModalityModule;
import dev.cogwheel.api.ModalityModuleStatus.State;
import dev.cogwheel.modalities.ModalityKind;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import java.util.stream.Stream;

/** The buses of all namespaces, for one term of leadership. */
public final class Buses implements AutoCloseable {
    static final int MAX_BUSES = 256;
    static final int MAX_CHANNELS = 256;

    private final Roster roster;
    private final InstantSource clock;

    /** The longest unused comes first. */
    private final SequencedMap<String, Bus> buses = new LinkedHashMap<>();

    private boolean closed;

    public Buses(Roster roster, InstantSource clock) {
        this.roster = roster;
        this.clock = clock;
    }

    public synchronized Bus of(String namespace) {
        Bus bus = buses.get(namespace);
        if (bus == null) {
            bus = new Bus(namespace, roster, clock);
            if (buses.size() >= MAX_BUSES) {
                // With none to forget, every bus has a channel; so the limit on channels bounds the excess to one.
                buses.entrySet().stream()
                        .filter(entry -> entry.getValue().switchboard.lines().isEmpty())
                        .map(Map.Entry::getKey)
                        .findFirst()
                        .ifPresent(buses::remove);
            }
        }
        buses.putLast(namespace, bus);
        return bus;
    }

    public synchronized Conversation connect(String namespace, Descriptor descriptor, Outlet outlet) {
        if (closed) {
            throw BusRefusal.noLeader();
        }
        if (lines().count() >= MAX_CHANNELS) {
            throw new BusRefusal(429, "the operator holds " + MAX_CHANNELS + " channels, which is its limit");
        }
        Bus bus = of(namespace);
        return new Conversation(bus, bus.switchboard.register(descriptor, outlet));
    }

    /** An immutable snapshot, ordered by id. Taking it changes nothing. */
    public synchronized List<BusSession> sessions(String namespace) {
        Bus bus = buses.get(namespace);
        return bus == null ? List.of() : bus.switchboard.sessions();
    }

    public void stateChanged(ModalityKind.StateChange change) {
        ModalityModule module = change.module();
        ObjectNode data = Fields.object()
                .put("module", module.getMetadata().getName())
                .put("from_state", Fields.name(requireNonNullElse(change.from(), State.STOPPED)))
                .put("to_state", Fields.name(change.to()));
        of(module.getMetadata().getNamespace())
                .journal
                .add(BusEvent.Type.STATE_CHANGE, module.getSpec().modality(), "", data);
    }

    private Stream<Switchboard.Line> lines() {
        return buses.values().stream().flatMap(bus -> bus.switchboard.lines().stream());
    }

    @Override
    public synchronized void close() {
        closed = true;
        lines().toList().forEach(line -> line.outlet.dismiss());
    }
}
