package dev.cogwheel.experiments.scoring;

/** The model that grades a criterion. */
@FunctionalInterface
public interface Judge {
    /** Its reply. A {@code Failure} thrown here reaches whoever asked for the score. */
    String ask(String systemPrompt, String prompt);
}
