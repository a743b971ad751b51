package dev.cogwheel.api;

/** The address of a Cogwheel resource. */
public record ResourceRef(String kind, String namespace, String name) {
    @Override
    public String toString() {
        return kind + " " + namespace + "/" + name;
    }
}
