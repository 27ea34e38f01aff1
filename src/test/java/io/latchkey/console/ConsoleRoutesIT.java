package io.latchkey.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Server;
import io.restassured.response.Response;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConsoleRoutesIT {
    private final Server server = Server.shared();

    @ParameterizedTest
    @ValueSource(strings = {"/", "/console"})
    void leadsToTheConsole(String path) {
        server.request()
                .redirects()
                .follow(false)
                .get(path)
                .then()
                .statusCode(302)
                .header("Location", "/console/");
    }

    @ParameterizedTest
    @CsvSource({
        "/console/, text/html",
        "/console/index.html, text/html",
        "/console/shell/app.js, text/javascript",
        "/console/lib/lit/index.js, text/javascript",
        "/console/styles/base.css, text/css",
        "/console/icon.svg, image/svg+xml"
    })
    void servesFilesUnderAStrictPolicy(String path, String type) {
        Response reply = server.request().get(path);

        assertThat(reply.statusCode()).isEqualTo(200);
        assertThat(reply.contentType()).startsWith(type);
        assertThat(reply.header("Content-Security-Policy"))
                .contains("default-src 'none'", "frame-ancestors 'none'", "require-trusted-types-for 'script'")
                .doesNotContain("unsafe", "*");
        assertThat(reply.header("X-Content-Type-Options")).isEqualTo("nosniff");
        assertThat(reply.header("Cache-Control")).isEqualTo("no-cache");
    }

    @Test
    void aCachedFileIsReusedOnlyWhileItsContentIsTheSame() {
        String path = "/console/shell/app.js";
        String current = server.request().get(path).header("ETag");
        String other = server.request().get("/console/shell/routes.js").header("ETag");

        server.request().header("If-None-Match", current).get(path).then().statusCode(304);
        server.request()
                .header("If-None-Match", "W/" + current)
                .get(path)
                .then()
                .statusCode(304);
        server.request().header("If-None-Match", other).get(path).then().statusCode(200);
    }

    @ParameterizedTest
    @ValueSource(strings = {"missing.js", "shell", "shell/", "lib/other/index.js", "lib/lit/package.json", "%00.js"})
    void servesNothingElse(String path) {
        assertThat(server.request().get("/console/" + path).jsonPath().getInt("errorCode"))
                .isEqualTo(4040);
    }

    @Test
    void answersHeadAndRefusesWrites() {
        server.request().head("/console/").then().statusCode(200);
        server.request().post("/console/").then().statusCode(405).header("Allow", "GET, HEAD");
    }
}
