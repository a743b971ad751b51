package dev.cogwheel.mcp.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class AgentsBlockTest {
    private static final String BLOCK = AgentsBlock.put("").strip();
    private static final String OLD = "<!-- cogwheel:start -->\nold\n<!-- cogwheel:end -->";

    @Test
    void goesFirstButAfterFrontMatter() {
        assertThat(AgentsBlock.put("# Mine")).isEqualTo(BLOCK + "\n\n# Mine");
        assertThat(AgentsBlock.put("---\na: b\n---\nMine")).isEqualTo("---\na: b\n---\n" + BLOCK + "\n\nMine");
    }

    @Test
    void isUpdatedWhereItStands() {
        assertThat(AgentsBlock.put(("a\n" + OLD + "\nb").replace("\n", "\r\n")))
                .isEqualTo(("a\n" + BLOCK + "\nb").replace("\n", "\r\n"));
    }

    @Test
    void quotedMarkersAreText() {
        String text = "See `<!-- cogwheel:start -->`.\n```md\n" + OLD + "\n```\n";
        assertThat(AgentsBlock.put(AgentsBlock.put(text))).isEqualTo(BLOCK + "\n\n" + text);
    }

    @Test
    void aLaterVersionIsLeftAlone() {
        assertThatThrownBy(() -> AgentsBlock.put(OLD.replace("start", "start v2")))
                .hasMessageContaining("upgrade");
    }

    @Test
    void unpairedMarkersAreRefused() {
        for (String text : List.of("<!-- cogwheel:start -->\nmine", OLD + "\n" + OLD)) {
            assertThatThrownBy(() -> AgentsBlock.put(text)).hasMessageContaining("must have one");
        }
    }
}
