package dev.cogwheel.net;

import java.net.http.HttpHeaders;
import java.util.Optional;

/** The answer to a {@link Call}, after its redirects. */
@SuppressWarnings("ArrayRecordComponent") // Read once, and never compared.
public record Reply(int status, HttpHeaders headers, byte[] body, boolean redirected) {
    public boolean ok() {
        return status / 100 == 2;
    }

    public Optional<String> header(String name) {
        return headers.firstValue(name);
    }

    /** A header that is a count, where it is well formed. */
    public Optional<Long> number(String name) {
        return header(name).filter(value -> value.matches("[0-9]{1,12}")).map(Long::valueOf);
    }
}
