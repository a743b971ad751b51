package dev.cogwheel.supervisor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class SoundTest {
    private static Sound wav(int encoding, int channels, int bits, String samples) {
        byte[] data = HexFormat.of().parseHex(samples);
        ByteBuffer file = ByteBuffer.allocate(54 + data.length).order(ByteOrder.LITTLE_ENDIAN);
        file.put("RIFF....WAVEfmt ".getBytes(UTF_8))
                .putInt(16)
                .putShort((short) encoding)
                .putShort((short) channels);
        file.putInt(44_100).putInt(0).putShort((short) 0).putShort((short) bits);
        file.put("LIST".getBytes(UTF_8)).putInt(1).putShort((short) 0);
        file.put("data".getBytes(UTF_8)).putInt(-1).put(data);
        return Sound.of(new Media(file.array(), "audio/wav"), null);
    }

    @Test
    void everyUsualWavBecomesMonoPcm16() {
        assertThat(List.of(
                        wav(1, 2, 16, "00200060"),
                        wav(1, 1, 8, "c0"),
                        wav(1, 1, 24, "ff0040"),
                        wav(3, 1, 32, "0000003f")))
                .allSatisfy(sound -> {
                    assertThat(sound.pcm()).containsExactly(0x00, 0x40);
                    assertThat(sound.rate()).isEqualTo(44_100);
                });
    }

    @Test
    void rawSoundHasTheStatedRate() {
        assertThat(Sound.of(new Media(new byte[2], "audio/pcm"), null).rate()).isEqualTo(16_000);
        assertThat(Sound.of(new Media(new byte[2], "audio/pcm; rate=8000"), null)
                        .rate())
                .isEqualTo(8000);
        assertThat(Sound.of(new Media(new byte[2], "application/octet-stream"), "48000")
                        .rate())
                .isEqualTo(48_000);
    }

    @Test
    void refusesWhatWouldBeNoise() {
        assertThatThrownBy(() -> wav(7, 1, 8, "00")).hasMessageContaining("must hold integers");
        assertThatThrownBy(() -> wav(1, 0, 16, "0000")).isInstanceOf(Refusal.class);
        assertThatThrownBy(() -> Sound.of(new Media(new byte[2], "audio/mpeg"), null))
                .hasMessageContaining("not WAV");
        assertThatThrownBy(() -> Sound.of(new Media(new byte[3], "audio/pcm"), null))
                .hasMessageContaining("even");
        assertThatThrownBy(() -> Sound.of(new Media(new byte[2], "audio/pcm"), "fast"))
                .hasMessageContaining("rate");
    }

    @Test
    void rawStereoIsMixed() {
        assertThat(Sound.of(new Media(HexFormat.of().parseHex("00200060"), "audio/pcm;channels=2"), null)
                        .pcm())
                .containsExactly(0x00, 0x40);
        assertThatThrownBy(() -> Sound.of(new Media(new byte[2], "audio/pcm;channels=two"), null))
                .hasMessageContaining("channels must");
    }

    @Test
    void aCompressedFileIsNotTakenForSamplesUnlessTheCallerSaysSo() {
        for (String start : List.of("OggS", "fLaC", "ID3\4", "....ftyp")) {
            byte[] file = start.getBytes(UTF_8);
            assertThatThrownBy(() -> Sound.of(new Media(file, "application/octet-stream"), null))
                    .hasMessageContaining("not WAV");
            assertThat(Sound.of(new Media(file, "audio/pcm"), null).pcm()).isEqualTo(file);
        }
    }
}
