package io.latchkey.gate;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Server;
import io.restassured.response.Response;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The framework answers OPTIONS itself for a resource that has no such method. */
class OptionsIT {
    private final Server server = Server.shared();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/admin/v1/apis",
                "/admin/v1/apis/default/demo/tokens/1",
                "/admin/v1/audit",
                "/admin/v1/imports",
                "/%61dmin/v1/apis",
                "//admin/v1/apis",
                "/rest/abl/admin/v2/apikeys",
                "/rest/default/demo/v1/demo:customer/1",
                "/rest/default/demo/v1/@whoami"
            })
    void optionsNeedsACredential(String path) {
        Response reply = server.request().options(server.url() + path);

        assertThat(reply.statusCode()).isBetween(400, 404);
        assertThat(reply.header("Allow")).isNull();
    }

    @Test
    void aCallerWhoMayReadLearnsTheMethods() {
        Response reply = server.admin().request().options("/apis");

        assertThat(reply.statusCode()).isEqualTo(200);
        assertThat(reply.header("Allow")).contains("GET", "POST");
    }
}
