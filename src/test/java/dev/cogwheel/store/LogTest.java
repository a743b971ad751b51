package dev.cogwheel.store;

import static org.assertj.core.api.Assertions.assertThatIOException;

import java.util.List;
import org.junit.jupiter.api.Test;

class LogTest {
    @Test
    void unpackingIsBounded() {
        byte[] log = Log.pack(List.of(new Change("a", "x".repeat(600)), new Change("a", "y".repeat(600))));
        assertThatIOException()
                .isThrownBy(() -> Log.replay(List.of(log), new MemoryTable(), 1000))
                .withMessageContaining("more than a table may hold");
    }
}
