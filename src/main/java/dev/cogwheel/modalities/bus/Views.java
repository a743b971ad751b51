package dev.cogwheel.modalities.bus;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.Modality;
import dev.cogwheel.modalities.bus.Roster.Member;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What can be read from a bus, as JSON. */
public final class Views {
    private static final int HUD_EVENTS = 10;

    private final Journal journal;
    private final Switchboard switchboard;
    private final List<Member> members;

    Views(Journal journal, Switchboard switchboard, List<Member> members) {
        this.journal = journal;
        this.switchboard = switchboard;
        this.members = members;
    }

    public ObjectNode hud(JsonNode query) {
        noParameters(query);
        ObjectNode hud = Fields.object();
        ObjectNode modules = hud.putObject("modules");
        for (Modality modality : Modality.values()) {
            List<Member> serving = members.stream()
                    .filter(member -> member.modality() == modality)
                    .sorted(Comparator.comparing(Member::name))
                    .toList();
            serving.stream()
                    .max(Comparator.comparing(Member::state))
                    .or(() -> Optional.of(Member.TEXT).filter(text -> text.modality() == modality))
                    .ifPresent(worst -> modules.set(Fields.name(modality), health(worst, serving)));
        }
        ObjectNode channels = hud.putObject("channels");
        for (Switchboard.Line line : switchboard.lines()) {
            Stream.concat(line.descriptor.input().stream(), line.descriptor.output().stream())
                    .distinct()
                    .sorted()
                    .map(Fields::name)
                    .forEach(channels.putObject(line.descriptor.id()).putArray("modalities")::add);
        }
        List<BusEvent> events = journal.events();
        events.stream()
                .skip(Math.max(0, events.size() - HUD_EVENTS))
                .map(BusEvent::summary)
                .forEach(hud.putArray("recent_events")::add);
        return hud;
    }

    private static ObjectNode health(Member worst, List<Member> serving) {
        ObjectNode json = Fields.object().put("status", Fields.name(worst.state()));
        if (!worst.error().isEmpty()) {
            json.put("error", worst.error());
        }
        ObjectNode each = json.putObject("modules");
        serving.forEach(member -> each.put(member.name(), Fields.name(member.state())));
        return json;
    }

    public ObjectNode events(JsonNode query) {
        Fields.only(query, List.of("after", "type", "channel"));
        long after = Fields.count(query, "after", 0);
        String label = Fields.text(query, "type");
        Set<BusEvent.Type> types =
                label.isEmpty() ? EnumSet.allOf(BusEvent.Type.class) : EnumSet.of(BusEvent.Type.of(label));
        String channel = Fields.optionalId(query, "channel");
        List<BusEvent> events = journal.events();
        return list(
                        "events",
                        events.stream()
                                .filter(event -> event.seq() > after && types.contains(event.type()))
                                .filter(event ->
                                        channel.isEmpty() || event.channel().equals(channel))
                                .map(BusEvent::json))
                .put("last_seq", events.isEmpty() ? 0 : events.getLast().seq());
    }

    public ObjectNode salience(JsonNode query) {
        Fields.only(query, List.of("limit"));
        return list(
                "salience",
                journal.salience().stream()
                        .limit(Fields.count(query, "limit", Salience.MAX_KEYS))
                        .map(Salience.Score::json));
    }

    public ObjectNode channels(JsonNode query) {
        noParameters(query);
        return list("channels", switchboard.lines().stream().map(line -> {
            ObjectNode json = line.descriptor.json();
            switchboard.sessionsOf(line.descriptor.id()).forEach(json.putArray("sessions")::add);
            return json;
        }));
    }

    public ObjectNode sessions(JsonNode query) {
        noParameters(query);
        return list("sessions", switchboard.sessions().stream().map(BusSession::json));
    }

    public static void noParameters(JsonNode query) {
        if (!query.isEmpty()) {
            throw new BusRefusal(400, "this route takes no parameters in its URL");
        }
    }

    private static ObjectNode list(String name, Stream<ObjectNode> items) {
        ObjectNode json = Fields.object();
        items.forEach(json.putArray(name)::add);
        return json;
    }
}
