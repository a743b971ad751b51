package dev.cogwheel.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fabric8.kubernetes.api.model.ConfigMapBuilder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ShardTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                            | true
            tier=gold                     | true
            tier == tin                   | false
            tier!=gold                    | false
            zone!=a                       | true
            tier in (tin, gold), !zone    | true
            tier notin (gold,tin)         | false
            tier,example.com/team=a       | false
            """)
    void selects(String selector, boolean expected) {
        assertThat(new Shard(selector)
                        .test(new ConfigMapBuilder()
                                .withNewMetadata()
                                .addToLabels("tier", "gold")
                                .endMetadata()
                                .build()))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"tier in gold", "a=b,", "=b", "a=b c"})
    void refusesWhatIsNoSelector(String selector) {
        assertThatThrownBy(() -> new Shard(selector)).hasMessageContaining("KEY=VALUE");
    }
}
