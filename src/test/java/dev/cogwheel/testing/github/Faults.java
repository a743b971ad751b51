package dev.cogwheel.testing.github;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** The faults of one repository. The oldest that wants a request gets it, and later ones never see it. */
final class Faults {
    private final List<Fault> faults = new CopyOnWriteArrayList<>();

    Fault add(Fault fault) {
        faults.add(fault);
        return fault;
    }

    Fault.Effect claim(String method, String path) {
        for (Fault fault : faults) {
            if (fault.claim(method, path)) {
                return fault.effect();
            }
        }
        return Fault.Effect.NONE;
    }
}
