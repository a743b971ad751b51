package dev.cogwheel.text;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DocumentsTest {
    private static String read(String text, Documents.Dialect dialect) {
        return Documents.read(text, dialect).toString();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void aByteOrderMarkAndCrlfReadLikeACleanFile(String charset) {
        assertThat(Text.decode("\uFEFFa: é\r\nb: 1\r\n".getBytes(Charset.forName(charset))))
                .isEqualTo("a: é\nb: 1\n");
    }

    @Test
    void anEncodingThatIsNotAnnouncedIsNotGuessed() {
        assertThatThrownBy(() -> Text.decode("a: é.".getBytes(StandardCharsets.ISO_8859_1)))
                .hasMessageContaining("byte 4 is not valid UTF-8");
        assertThatThrownBy(() -> Text.decode("a: b".getBytes(StandardCharsets.UTF_16LE)))
                .hasMessageContaining("UTF-16");
    }

    @Test
    void manifestsAreReadAsKubectlDoesAndDataAsItIsMeant() {
        String yaml = "[no, y, 1.10, 010, 12:30, 2026-01-01, true]";
        assertThat(read(yaml, Documents.Dialect.KUBECTL))
                .isEqualTo("[[false,true,1.1,8,\"12:30\",\"2026-01-01\",true]]");
        assertThat(read(yaml, Documents.Dialect.DATA))
                .isEqualTo("[[\"no\",\"y\",1.10,\"010\",\"12:30\",\"2026-01-01\",true]]");
    }

    @Test
    void aliasesAndMergesAreResolved() {
        assertThat(read("- &base {a: 1, b: 2}\n- {<<: *base, b: 3}", Documents.Dialect.DATA))
                .isEqualTo("[[{\"a\":1,\"b\":2},{\"b\":3,\"a\":1}]]");
    }

    @Test
    void whatWouldExplodeIsRefused() {
        String laughs = "a0: &a0 [x]\n"
                + IntStream.range(1, 30)
                        .mapToObj(i -> "a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1))
                        .collect(joining());
        for (String text : List.of(laughs, "&a [*a]", "[".repeat(102) + "]".repeat(102), "a: 1\na: 2")) {
            assertThatThrownBy(() -> Documents.read(text, Documents.Dialect.DATA))
                    .isInstanceOf(UnreadableException.class);
        }
    }
}
