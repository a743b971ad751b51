package dev.cogwheel.experiments;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.experiments.report.Trial;
import dev.cogwheel.text.GoJson;
import dev.cogwheel.text.Text;
import java.time.Instant;
import java.util.List;

/** The end of one run's blocks. Each block holds a trial and its predecessor's hash, in the form of CogOS's bus. */
record Chain(int length, String head) {
    static final Chain EMPTY = new Chain(0, "");

    /** The hashed fields, in their order. */
    private static final List<String> HASHED =
            List.of("v", "bus_id", "seq", "ts", "from", "to", "type", "payload", "prev", "merkle", "size");

    ObjectNode next(String run, Trial trial, Instant now) {
        ObjectNode block = JsonNodeFactory.instance
                .objectNode()
                .put("v", 2)
                .put("bus_id", "bus_tournament")
                .put("seq", length + 1)
                .put("ts", now.toString())
                .put("from", "cogwheel")
                .put("type", "tournament.trial.v1");
        block.putObject("payload").put("run", run).set("trial", Json.tree(trial));
        if (length > 0) {
            block.putArray("prev").add(head);
            block.put("prev_hash", head);
        }
        return block.put("hash", hash(block));
    }

    Chain after(JsonNode block) {
        return new Chain(length + 1, block.path("hash").asText());
    }

    boolean continuesWith(JsonNode block) {
        return block.path("seq").asInt() == length + 1
                && block.at("/prev/0").asText().equals(head)
                && block.path("hash").asText().equals(hash(block));
    }

    static String hash(JsonNode block) {
        return Text.sha256(HASHED.stream()
                .filter(block::has)
                .map(field -> "\"" + field + "\":" + GoJson.compact(block.get(field)))
                .collect(joining(",", "{", "}")));
    }
}
