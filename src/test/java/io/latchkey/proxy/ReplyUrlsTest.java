package io.latchkey.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplyUrlsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            http://orders:81/api | Location   | http://orders:81/api/7?x=1         | /p/7?x=1
            http://orders:81/api | Location   | https://ORDERS:81/api/7            | /p/7
            http://orders:80/api | Location   | http://orders/api/7                | /p/7
            http://orders:81/api | Location   | /api/7                             | /p/7
            http://orders:81/api | Location   | /api?x                             | /p?x
            http://orders:81/api | Location   | /apiary                            | /apiary
            http://orders:81/api | Location   | http://orders:810/api/7            | http://orders:810/api/7
            http://orders:81/api | Location   | https://public.test/api/7          | https://public.test/p/7
            http://orders:81/api | Location   | https://public.test/login          | https://public.test/login
            http://orders:81     | Location   | https://public.test:443/7          | https://public.test:443/p/7
            http://orders:81     | Location   | https://public.test/p/7            | https://public.test/p/7
            http://orders:81     | Location   | http://orders:81                   | /p
            http://orders:81     | Location   | /p/7                               | /p/7
            http://orders:81     | Location   | //other.test/7                     | //other.test/7
            http://orders:81     | Location   | ../7                               | ../7
            http://orders:81     | Link       | </a?p=2>; title="</b>", <//x/c>    | </p/a?p=2>; title="</b>", <//x/c>
            http://orders:81     | Refresh    | 5; url=http://orders:81/a          | 5; url=/p/a
            http://orders:81/api | Set-Cookie | a=/api; Path=/api/cart; HttpOnly   | a=/api; Path=/p/cart; HttpOnly
            http://orders:81/api | Set-Cookie | a=1; path=/; Domain=.orders        | a=1; path=/p
            http://orders:81/api | Set-Cookie | a=1; Path=/x; Domain=public.test   | a=1; Path=/x; Domain=public.test
            http://orders:81     | Set-Cookie | __Host-a=1; Path=/; Secure         | __Host-a=1; Path=/; Secure
            """)
    void onlyWhatIsInsideTheUpstreamMoves(String upstream, String header, String sent, String expected) {
        assertThat(urls(upstream).rewrite(header, sent)).isEqualTo(expected);
    }

    @Property(seed = "1", tries = 1000)
    void aValueWithoutAPathOrHostOfOursIsLeftAlone(
            @ForAll @Chars({'<', '>', '"', '\\', ';', ',', '=', '$', ' ', 'a', ':'}) String value) {
        for (String header : List.of("Location", "Link", "Refresh", "Set-Cookie")) {
            assertThat(urls("http://orders").rewrite(header, value)).isEqualTo(value);
        }
    }

    private static ReplyUrls urls(String upstream) {
        return new ReplyUrls(Upstream.of(upstream, "v1"), "/p", List.of("public.test"));
    }
}
