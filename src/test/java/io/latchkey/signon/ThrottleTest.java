package io.latchkey.signon;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.wire.Cidr;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ThrottleTest {
    private final AtomicLong now = new AtomicLong();
    private final Throttle throttle = new Throttle(null, now::get);
    private final ThrottleKeys ann = ThrottleKeys.of(1, "ann", Cidr.address("2001:db8::1"));

    @Test
    void aBlockEndsAfterFiveMinutes() {
        IntStream.range(0, 10).forEach(i -> assertThat(throttle.strike(ann)).isNull());
        now.set(Duration.ofSeconds(299).toNanos());
        assertThat(throttle.refusal(ann).statusCode()).isEqualTo(429);

        now.set(Duration.ofMinutes(5).toNanos());
        assertThat(throttle.refusal(ann)).isNull();
    }

    @Test
    void oldFailuresDoNotCount() {
        for (int i = 0; i < 30; i++) {
            assertThat(throttle.strike(ann)).isNull();
            now.addAndGet(Duration.ofSeconds(34).toNanos());
        }
    }

    @Test
    void respellingTheNameOrMovingWithinANetworkDoesNotHelp() {
        assertThat(ThrottleKeys.of(1, " ANN", Cidr.address("2001:db8::ffff"))).isEqualTo(ann);
        assertThat(ThrottleKeys.of(1, "ann", Cidr.address("2001:db8:0:1::1")).nameAndAddress())
                .isNotEqualTo(ann.nameAndAddress());
    }
}
