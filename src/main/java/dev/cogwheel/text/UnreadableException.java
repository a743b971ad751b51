package dev.cogwheel.text;

/** Input that cannot be read. The message names the cause. */
@SuppressWarnings("serial")
public final class UnreadableException extends RuntimeException {
    public UnreadableException(String message) {
        super(message);
    }
}
