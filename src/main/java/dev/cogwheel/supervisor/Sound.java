package dev.cogwheel.supervisor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.cogwheel.text.Text;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Mono little-endian PCM16, which is what voice workers take. */
@SuppressWarnings("ArrayRecordComponent")
record Sound(byte[] pcm, int rate) {
    private static final Pattern RATE = Pattern.compile(";\\s*rate=\"?([^;\"\\s]*)");
    private static final Pattern CHANNELS = Pattern.compile(";\\s*channels=\"?([^;\"\\s]*)");
    private static final Pattern RAW = Pattern.compile("audio/(x-)?(pcm|l16|raw)\\s*(;.*)?");
    private static final Pattern OTHER_MEDIA = Pattern.compile("(audio|video|image)/.*");

    /** How Ogg, FLAC, MP3, WebM, MP4, AIFF and the relatives of WAV begin. */
    private static final Pattern CONTAINER =
            Pattern.compile("(?s)OggS|fLaC|ID3[\\x02-\\x04]|\\x1AE\\xDF\\xA3|....ftyp|FORM|RIF[FX]|RF64");

    private static final int INTEGERS = 1;
    private static final int FLOATS = 3;
    private static final int EXTENSIBLE = 0xFFFE;

    private record Format(int encoding, int channels, int rate, int bits) {}

    /** Reads WAV, or else raw PCM16 at the rate that the caller or the media type states. */
    static Sound of(Media input, @Nullable String statedRate) {
        if (isWav(input.bytes())) {
            return wav(input.bytes());
        }
        String type = Text.fold(input.type());
        String start = new String(input.bytes(), 0, Math.min(8, input.bytes().length), ISO_8859_1);
        if (!RAW.matcher(type).matches()
                && (OTHER_MEDIA.matcher(type).matches()
                        || CONTAINER.matcher(start).lookingAt())) {
            throw new Refusal(415, "the body is not WAV; send that, or raw PCM16 as audio/pcm");
        }
        if (input.bytes().length % 2 != 0) {
            throw new Refusal(400, "raw PCM16 has an even number of bytes");
        }
        int rate = number(Objects.requireNonNullElse(statedRate, parameter(RATE, type, "16000")));
        int channels = number(parameter(CHANNELS, type, "1"));
        if (channels == 0) {
            throw new Refusal(400, "channels must be a whole number, 1 or more");
        }
        return mix(
                ByteBuffer.wrap(input.bytes()).order(ByteOrder.LITTLE_ENDIAN),
                new Format(INTEGERS, channels, rate, 16));
    }

    private static String parameter(Pattern pattern, String type, String otherwise) {
        Matcher parameter = pattern.matcher(type);
        return parameter.find() ? parameter.group(1) : otherwise;
    }

    /** Zero for what is no number. */
    private static int number(String text) {
        return text.matches("[0-9]{1,6}") ? Integer.parseInt(text) : 0;
    }

    static boolean isWav(byte[] bytes) {
        return bytes.length >= 12
                && tag(bytes, 0).equals("RIFF")
                && tag(bytes, 8).equals("WAVE");
    }

    private static String tag(byte[] bytes, int at) {
        return new String(bytes, at, 4, ISO_8859_1);
    }

    private static int usual(int rate) {
        if (rate < 4000 || rate > 384_000) {
            throw new Refusal(400, "the sample rate must be from 4000 to 384000");
        }
        return rate;
    }

    private static Sound wav(byte[] bytes) {
        ByteBuffer file = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        Format format = null;
        int at = 12;
        while (at + 8 <= file.limit()) {
            String tag = tag(bytes, at);
            int left = file.limit() - at - 8;
            int size = (int) Math.min(Integer.toUnsignedLong(file.getInt(at + 4)), left);
            at += 8;
            if (tag.equals("fmt ") && size >= 16) {
                int encoding = file.getChar(at) == EXTENSIBLE && size >= 26 ? file.getChar(at + 24) : file.getChar(at);
                format = new Format(encoding, file.getChar(at + 2), file.getInt(at + 4), file.getChar(at + 14));
            } else if (tag.equals("data") && format != null) {
                // A recorder that writes to a pipe cannot go back to fill in the size.
                return mix(file.slice(at, size == 0 ? left : size).order(ByteOrder.LITTLE_ENDIAN), format);
            }
            at += size + size % 2;
        }
        throw new Refusal(400, "the WAV has no format chunk followed by a data chunk");
    }

    private static Sound mix(ByteBuffer data, Format format) {
        boolean integers =
                format.encoding() == INTEGERS && Set.of(8, 16, 24, 32).contains(format.bits());
        boolean floats = format.encoding() == FLOATS && format.bits() == 32;
        if (!(integers || floats) || format.channels() == 0) {
            throw new Refusal(415, "a WAV must hold integers of 8, 16, 24 or 32 bits, or floats of 32");
        }
        int width = format.bits() / 8;
        int frames = data.limit() / (width * format.channels());
        ByteBuffer mono = ByteBuffer.allocate(frames * 2).order(ByteOrder.LITTLE_ENDIAN);
        int at = 0;
        while (mono.hasRemaining()) {
            long sum = 0;
            for (int channel = 0; channel < format.channels(); channel++) {
                sum += floats
                        ? Math.clamp(Math.round(data.getFloat(at) * 32_768), -32_768, 32_767)
                        : integer(data, at, width);
                at += width;
            }
            mono.putShort((short) (sum / format.channels()));
        }
        return new Sound(mono.array(), usual(format.rate()));
    }

    /** The top 16 bits of a sample. Only those of one byte are unsigned. */
    private static int integer(ByteBuffer data, int at, int width) {
        return width == 1 ? (Byte.toUnsignedInt(data.get(at)) - 128) * 256 : data.getShort(at + width - 2);
    }
}
