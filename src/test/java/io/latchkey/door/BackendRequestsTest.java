package io.latchkey.door;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.latchkey.gate.Action;
import io.latchkey.grant.Reach;
import io.latchkey.grant.ResourcePath;
import io.latchkey.problem.ProblemException;
import io.latchkey.testing.Facts;
import io.latchkey.wire.Cidr;
import io.vertx.core.MultiMap;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a request is taken to need, from its headers and query. */
class BackendRequestsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GET      |                                            |                | GET
            GET      | X-HTTP-Method-Override: delete             |                | GET DELETE
            GET      | X-HTTP-Method: PUT~X-Method-Override: GET  |                | GET PUT
            GET      | X-HTTP-Method:~X-Auth-User: DELETE         |                | GET
            GET      |                                            | a=1&_method=put | GET PUT
            GET      |                                            | +.method%00=PUT | GET PUT
            GET      | Upgrade: other, WebSocket                  |                | GET POST
            GET      | Upgrade: other                             |                | GET
            GET      | Sec-WebSocket-Key: AAAA                    |                | GET POST
            """)
    void everyMethodThatABackEndMightActOnIsNeeded(String method, String headers, String query, String methods) {
        assertThat(read(method, headers, query).methods()).containsExactly(methods.split(" ", -1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            PROPFIND |                                   |           |
            PROPFIND | Depth: 0~Connection: close        | SELF      |
            PROPFIND | Depth: 1                          | CHILDREN  |
            PROPFIND | Depth: infinity                   | ALL_BELOW |
            PROPFIND | Depth: 0~Depth: 0                 | ALL_BELOW |
            PROPFIND | Depth: 0~Connection: DEPTH        | ALL_BELOW |
            MOVE     | Destination: http://h:1/api/b%20c |           | b c
            MOVE     |                                   |           | ''
            POST     | Destination: Paris~Depth: 1       |           |
            POST     | X-HTTP-Method: COPY               |           | ''
            """)
    void depthAndDestinationCountOnlyWhereTheyArriveAndHaveMeaning(
            String method, String headers, Reach depth, String destination) {
        Action action = read(method, headers, null);

        assertThat(action.depth()).isEqualTo(depth);
        assertThat(Objects.toString(action.destination(), null)).isEqualTo(destination);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/api/a~Destination: /api/b",
                "/apiary",
                "/other",
                "//h/api/a",
                "a",
                "/api/../a",
                "http://u@h/api/a"
            })
    void aDestinationThatCouldLeadElsewhereIsRefused(String value) {
        assertThatThrownBy(() -> read("MOVE", "Destination: " + value, null)).isInstanceOf(ProblemException.class);
    }

    /** A tilde separates two headers. */
    private static Action read(String method, String headers, String query) {
        MultiMap map = MultiMap.caseInsensitiveMultiMap();
        for (String header : headers == null ? new String[0] : headers.split("~", -1)) {
            map.add(
                    header.substring(0, header.indexOf(':')),
                    header.substring(header.indexOf(':') + 1).strip());
        }
        return BackendRequests.read(
                        Facts.api(Map.of()), method, "/api", ResourcePath.ROOT, map, query, Cidr.address("192.0.2.1"))
                .action();
    }
}
