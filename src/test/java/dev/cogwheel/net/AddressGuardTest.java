package dev.cogwheel.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The decision alone: nothing here looks up a name or opens a connection. */
class AddressGuardTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                   | https://api.example.com      | 192.0.2.1        | allowed
            ''                   | http://169.254.0.7           | 169.254.0.7      | link-local
            ''                   | https://innocent.example.com | 169.254.0.7      | link-local
            ''                   | http://[::ffff:169.254.0.7]  | ::ffff:169.254.0.7 | link-local
            ''                   | http://[fe80::1]             | fe80::1          | link-local
            ''                   | http://[fd00:ec2::254]       | fd00:ec2::254    | link-local
            *                    | http://169.254.0.7           | 169.254.0.7      | link-local
            *.example.com        | https://a.example.com        | 169.254.0.7      | link-local
            * 169.254.0.7        | http://model.internal        | 169.254.0.7      | allowed
            [fe80:0::1]          | http://[fe80::1]             | fe80::1          | allowed
            API.example.com      | https://api.EXAMPLE.com.     | 192.0.2.1        | allowed
            *.example.com        | https://a.b.example.com      | 192.0.2.1        | allowed
            *.example.com        | https://badexample.com       | 192.0.2.1        | --allowed-hosts
            example.com          | https://example.com.evil.test | 192.0.2.1       | --allowed-hosts
            example.com:443      | https://example.com          | 192.0.2.1        | allowed
            example.com:443      | http://example.com           | 192.0.2.1        | --allowed-hosts
            """)
    void decides(String allowed, String url, String address, String expected) {
        AddressGuard guard = new AddressGuard(List.of(allowed.split(" ", -1)));
        assertThat(guard.refusal(URI.create(url), List.of(InetAddress.ofLiteral(address)))
                        .orElse("allowed"))
                .contains(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''              | https://api.example.com | true
            ''              | http://api.example.com  | false
            ''              | https://127.0.0.1       | false
            example.com     | https://api.example.com | false
            example.com     | https://badexample.com  | true
            .example.com    | https://example.com     | true
            a,*.example.com | https://api.example.com | false
            example.com:444 | https://example.com     | true
            192.0.2.0/24    | https://192.0.2.9       | false
            192.0.2.0/24    | https://192.0.3.9       | true
            *               | https://example.com     | false
            """)
    void proxies(String noProxy, String url, boolean proxied) {
        assertThat(new Proxies(Map.of("https_proxy", "proxy.example.com:3128", "NO_PROXY", noProxy))
                        .proxyFor(URI.create(url))
                        .isPresent())
                .isEqualTo(proxied);
    }

    @Test
    void anEntryThatIsNoHostIsRefused() {
        assertThatThrownBy(() -> new AddressGuard(List.of("https://example.com")))
                .hasMessageContaining("HOST");
    }
}
