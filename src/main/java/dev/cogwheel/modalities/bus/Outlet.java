package dev.cogwheel.modalities.bus;

/** The way to a channel's client. Neither method blocks. */
public interface Outlet {
    /** False where the client is gone, or is dropped for being too far behind. */
    boolean send(String message);

    /** This process no longer holds the bus. */
    void dismiss();
}
