package io.latchkey.signon;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Protocol;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RenamedUserIT {
    private final Server server = Server.shared();
    private final TestApi api = server.admin().createApi();
    private final Protocol client = new Protocol(server, api.rest());

    @Test
    void theOldNameStopsWorkingThoughItsBasicCredentialWasCached() {
        api.createUser("ann", "ann's password", "Read only");
        String token = api.signOn("ann", "ann's password");
        client.whoami(Protocol.basic("ann", "ann's password")).then().statusCode(200);

        server.admin()
                .request()
                .body(Map.of("name", "anna"))
                .patch(api.adminPath() + "/users/ann")
                .then()
                .statusCode(200);

        Protocol.assertProblem(client.whoami(Protocol.basic("ann", "ann's password")), 4013, "Invalid user name");
        for (String credential : List.of(Protocol.basic("anna", "ann's password"), "Bearer " + token)) {
            assertThat(client.whoami(credential).<String>path("userIdentifier")).isEqualTo("anna");
        }
    }
}
