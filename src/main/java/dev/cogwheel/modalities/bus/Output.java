package dev.cogwheel.modalities.bus;

/** An encoded intent, and the number of channels that it was sent to. */
@SuppressWarnings("ArrayRecordComponent") // Passed on, and never compared.
public record Output(byte[] bytes, String mediaType, int delivered) {}
