package io.latchkey.provider;

import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.restassured.http.ContentType;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** An API with a provider, as a client sees it. Each has a client address of its own, which keeps throttles apart. */
public record SignOns(Server server, TestApi api, String address) {
    private static final AtomicInteger ADDRESSES = new AtomicInteger();

    public static SignOns create(Server server, String type, Map<String, ?> settings) {
        TestApi api = server.admin().createApi(Map.of("provider", Map.of("type", type, "settings", settings)));
        return new SignOns(server, api, "2001:db8:6::" + ADDRESSES.incrementAndGet());
    }

    public Response signOn(String name, String password) {
        return post("", Map.of("username", name, "password", password));
    }

    public Response changePassword(String name, String password, String newPassword) {
        return post(
                "?enablePasswordChange!=true",
                Map.of("username", name, "password", password, "new_password", newPassword));
    }

    public Response basic(String name, String password) {
        return request().auth().preemptive().basic(name, password).get(api.rest() + "/@whoami");
    }

    public Response whoami(String token) {
        return request().header("Authorization", "Bearer " + token).get(api.rest() + "/@whoami");
    }

    public Response saveSettings(Map<String, ?> settings) {
        return server.admin()
                .request()
                .body(Map.of("provider", Map.of("settings", settings)))
                .patch(api.adminPath());
    }

    public Response read() {
        return server.admin().request().get(api.adminPath());
    }

    public int tokenCount() {
        return server.admin()
                .request()
                .get(api.adminPath() + "/tokens")
                .jsonPath()
                .getList("items")
                .size();
    }

    private Response post(String query, Map<String, ?> body) {
        return request().contentType(ContentType.JSON).body(body).post(api.rest() + "/@authentication" + query);
    }

    private RequestSpecification request() {
        return server.request().header("X-Forwarded-For", address);
    }
}
