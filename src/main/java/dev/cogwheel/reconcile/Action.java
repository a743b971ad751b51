package dev.cogwheel.reconcile;

import dev.cogwheel.diff.Change;
import dev.cogwheel.text.Text;
import java.util.List;

/** One step of a plan. Two equal actions would do the same thing. */
public interface Action {
    enum Verb {
        CREATE,
        UPDATE,
        DELETE,
        SKIP;

        public String word() {
            return Text.fold(name());
        }
    }

    Verb verb();

    /** What is acted on, as the user names it. */
    String name();

    /** The step as a phrase, such as {@code close #7}. */
    String description();

    List<Change> changes();
}
