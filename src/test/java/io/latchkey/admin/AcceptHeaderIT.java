package io.latchkey.admin;

import io.latchkey.testing.Server;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AcceptHeaderIT {
    @ParameterizedTest
    @ValueSource(strings = {"/apis", "/apis/default/demo", "/apis/default/demo/tokens", "/providers", "/audit"})
    void theReplyIsJsonWhateverTheClientPrefers(String path) {
        Server.shared()
                .admin()
                .request()
                .accept("text/html")
                .get(path)
                .then()
                .statusCode(200)
                .contentType("application/json");
    }
}
