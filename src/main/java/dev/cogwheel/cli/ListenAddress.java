package dev.cogwheel.cli;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the address that a command is told to listen on. */
final class ListenAddress {
    private static final Pattern ADDRESS = Pattern.compile("(\\[.+]|[^:]*):([0-9]{1,5})");

    private ListenAddress() {}

    /** No host means loopback. */
    static InetSocketAddress parse(String option, String address) {
        Matcher parts = ADDRESS.matcher(address);
        if (!parts.matches() || Integer.parseInt(parts.group(2)) > 65_535) {
            throw new IllegalArgumentException(option + " must be HOST:PORT or :PORT");
        }
        int port = Integer.parseInt(parts.group(2));
        return parts.group(1).isEmpty()
                ? new InetSocketAddress(InetAddress.getLoopbackAddress(), port)
                : new InetSocketAddress(parts.group(1), port);
    }
}
