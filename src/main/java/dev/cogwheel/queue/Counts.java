package dev.cogwheel.queue;

/**
 * How many keys are in each state. A key that is queued while it runs or is a dead letter counts as both.
 *
 * @param due those queued that could start now
 * @param retrying those queued with a last error
 */
public record Counts(int queued, int due, int running, int deadLetter, int retrying) {}
