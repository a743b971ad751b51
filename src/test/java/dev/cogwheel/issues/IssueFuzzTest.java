package dev.cogwheel.issues;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.text.GoJson;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import java.util.List;

class IssueFuzzTest {
    private static final String IDENTITY = "cogwheel";
    private static final Marker MARKER =
            new Marker(Marker.digest("owner"), Marker.digest("key"), List.of("a b"), List.of(), "", 0);

    /** Whatever people made of a body, our part can be written into it and read back. */
    @FuzzTest
    void body(byte[] input) {
        IssueBody found = IssueBody.parse(new String(input, UTF_8), IDENTITY);
        ObjectNode item = JsonNodeFactory.instance.objectNode().put("id", "A");

        IssueBody repaired = IssueBody.parse(found.around(MARKER, "Ours", DataBlock.write(IDENTITY, item)), IDENTITY);

        assertThat(repaired.marker()).hasValue(MARKER);
        assertThat(repaired.text()).hasValue("Ours");
        assertThat(repaired.data()).hasValue(item);
        assertThat(repaired.before().strip()).isEqualTo(found.before().strip());
        assertThat(repaired.after().strip()).isEqualTo(found.after().strip());
    }

    @FuzzTest
    void marker(byte[] input) {
        Marker.parse(new String(input, UTF_8))
                .ifPresent(marker -> assertThat(Marker.in(marker.text())).hasValue(marker));
    }

    /** An item that was read is written so that it reads the same, and nothing in it ends the comment. */
    @FuzzTest
    void dataBlock(byte[] input) {
        DataBlock.read("<!--" + new String(input, UTF_8) + "-->").ifPresent(item -> {
            assertThat(GoJson.indented(item)).doesNotContain("<", ">");
            String block = DataBlock.write(IDENTITY, item);
            assertThat(IssueBody.parse(block, IDENTITY).data().map(GoJson::indented))
                    .hasValue(GoJson.indented(item));
        });
    }

    /** An items file, in any of its forms, gives items that fit a data block or is refused. */
    @FuzzTest
    void items(byte[] input) {
        List<ObjectNode> items;
        try {
            items = Items.read(Text.decode(input), new ItemKey(List.of("id")));
        } catch (UnreadableException e) {
            assertThat(e).message().isNotBlank().isNotEqualTo("null");
            return;
        }
        for (ObjectNode item : items) {
            assertThat(DataBlock.read("<!--" + GoJson.compact(item) + "-->").map(GoJson::compact))
                    .hasValue(GoJson.compact(item));
        }
    }
}
