package dev.cogwheel.issues;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.cogwheel.api.IssueSetStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CooldownTest {
    private List<IssueSetStatus.Firing> firings = List.of();

    private String at(int minute, String... holding) {
        Cooldown next = Cooldown.apply(
                Stream.of(holding)
                        .map(id -> JsonNodeFactory.instance.objectNode().put("id", id))
                        .toList(),
                firings,
                Duration.ofMinutes(10),
                Instant.EPOCH.plusSeconds(60L * minute));
        firings = next.firings();
        return next.items().stream().map(item -> item.path("id").asText()).collect(joining());
    }

    @Test
    void anItemGoesAtOnceAndComesBackOnlyAfterItsCooldown() {
        assertThat(List.of(
                        at(0, "a"),
                        at(1, "a"),
                        at(2),
                        at(3, "a", "b"),
                        at(9, "a", "b"),
                        at(10, "a", "b"),
                        at(30, "a"),
                        at(31)))
                .containsExactly("a", "a", "", "b", "b", "ab", "a", "");
        assertThat(firings).isEmpty();
    }
}
