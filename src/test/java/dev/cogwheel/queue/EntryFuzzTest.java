package dev.cogwheel.queue;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.store.MemoryTable;
import dev.cogwheel.store.Table;

class EntryFuzzTest {
    /** An entry is refused, or is written as it was read and can be loaded into a queue. */
    @FuzzTest
    void entry(byte[] input) {
        String text = new String(input, UTF_8);
        Entry entry;
        try {
            entry = EntryFormat.read("key", text);
        } catch (Failure.Terminal e) {
            assertThat(e).hasMessageContaining("the queue's entry for key");
            return;
        }
        assertThat(EntryFormat.write(entry)).isEqualTo(text);

        Table table = new MemoryTable();
        table.put("q/key", text);
        assertThat(new Ledger(table).size()).isEqualTo(Ledger.stored(table).size());
    }
}
