package io.latchkey.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.wire.PercentCoding;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UpstreamTest {
    @ParameterizedTest
    @CsvSource({
        "http://orders, orders, 80, /",
        "HTTPS://orders/, orders, 443, /",
        "http://order_service:3000/api/{version}/, order_service, 3000, /api/v2",
        "http://[::1]/é, [::1], 80, /%C3%A9",
        "https://[::1]:8443, [::1], 8443, /"
    })
    void readsAUrl(String url, String host, int port, String target) {
        Upstream upstream = Upstream.of(url, "v2");

        assertThat(upstream.host()).isEqualTo(host);
        assertThat(upstream.address().port()).isEqualTo(port);
        assertThat(upstream.target("", null)).isEqualTo(target);
    }

    @Property(seed = "1", tries = 300)
    void aTargetIsAsciiAndKeepsEveryByte(@ForAll @CharRange(from = '&', to = 'ÿ') String bytes) {
        String target = Upstream.of("http://orders/api", "v1").target("/" + bytes, null);

        assertThat(target).matches("\\p{ASCII}*");
        assertThat(PercentCoding.decode(target)).isEqualTo(PercentCoding.decode("/api/" + bytes));
    }
}
