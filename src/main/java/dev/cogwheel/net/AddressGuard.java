package dev.cogwheel.net;

import dev.cogwheel.text.Text;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Decides where requests may go. With no entries, anywhere but to a link-local address, where clouds serve their
 * metadata. With entries, only to what they name; a wildcard never opens a link-local address.
 */
public final class AddressGuard {
    private static final Pattern ENTRY =
            Pattern.compile("(\\*|(?:\\*\\.)?[a-z0-9_](?:[a-z0-9_.-]*[a-z0-9_])?|\\[[0-9a-f:.]+])(?::([0-9]{1,5}))?");

    /** Not link-local by its prefix, but it is the metadata service on AWS over IPv6. */
    private static final InetAddress AWS_METADATA = InetAddress.ofLiteral("fd00:ec2::254");

    private record Entry(String host, int port) {
        boolean covers(String name, int targetPort) {
            boolean hostMatches = host.startsWith("*") ? name.endsWith(host.substring(1)) : host.equals(name);
            return hostMatches && (port < 0 || port == targetPort);
        }
    }

    private final List<Entry> entries;

    /** Each entry is {@code HOST}, {@code *.DOMAIN} or {@code *}, with an optional {@code :PORT}. */
    public AddressGuard(List<String> allowedHosts) {
        this.entries = allowedHosts.stream()
                .filter(entry -> !entry.isBlank())
                .map(AddressGuard::parse)
                .toList();
    }

    private static Entry parse(String text) {
        Matcher entry = ENTRY.matcher(Text.fold(text.strip()));
        if (!entry.matches()) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not HOST, *.DOMAIN or [IPV6], with an optional :PORT");
        }
        return new Entry(canonical(entry.group(1)), entry.group(2) == null ? -1 : Integer.parseInt(entry.group(2)));
    }

    /** Why a request may not go to a URL whose host has these addresses. With none, the name alone is judged. */
    public Optional<String> refusal(URI url, List<InetAddress> addresses) {
        String host = canonical(url.getHost());
        int port = Urls.port(url);
        if (!entries.isEmpty() && entries.stream().noneMatch(entry -> entry.covers(host, port))) {
            return Optional.of(
                    host + ":" + port + " is not in the operator's --allowed-hosts; ask an administrator to add it");
        }
        return addresses.stream()
                .filter(address -> address.isLinkLocalAddress() || address.equals(AWS_METADATA))
                .filter(address -> !named(host, port) && !named(literal(address), port))
                .findFirst()
                .map(_ -> host + " is a link-local address, which is refused unless --allowed-hosts names it");
    }

    private boolean named(String host, int port) {
        return entries.stream().anyMatch(entry -> entry.host().equals(host) && entry.covers(host, port));
    }

    private static String canonical(String host) {
        return host.startsWith("[")
                ? literal(InetAddress.ofLiteral(host))
                : Text.fold(host).replaceFirst("\\.$", "");
    }

    private static String literal(InetAddress address) {
        return address instanceof Inet6Address ? "[" + address.getHostAddress() + "]" : address.getHostAddress();
    }
}
