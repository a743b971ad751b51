package dev.cogwheel.supervisor;

/** Finds the supervisor that serves a ModalityModule. */
public interface Modules {
    /** Throws a {@code Failure} where the module does not exist, or nothing serves it now. */
    ModuleClient reach(String namespace, String name);
}
