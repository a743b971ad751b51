package dev.cogwheel.supervisor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cogwheel.testing.Samples;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class ModuleFormatTest {
    @Test
    void theSettingsOfAPodOpen() {
        assertThat(ModuleFile.read(Samples.file("module-settings.json")).workers())
                .extracting(ModuleSpec.WorkerSpec::name)
                .containsExactly("vad", "stt", "tts");
    }

    @Test
    void aLaterVersionIsRefused() throws IOException {
        String later = Samples.text("module-settings.json").replace("v1alpha1", "v2");
        assertThatThrownBy(() -> ModuleFile.parse(later)).hasMessageContaining("apiVersion");
    }
}
