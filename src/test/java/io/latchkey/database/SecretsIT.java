package io.latchkey.database;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Postgres;
import io.latchkey.testing.Protocol;
import io.latchkey.testing.Server;
import io.latchkey.testing.ServerBuilder;
import org.junit.jupiter.api.Test;

class SecretsIT {
    private static final String WARNING = "version 0.1";

    @Test
    void passwordsAreReadAsWritten() {
        String password = "pa$$word-${unset}-\\$";
        try (Server server = installation("as_written", password)
                .env("QUARKUS_DATASOURCE_PASSWORD", password)
                .env("LATCHKEY_ADMIN_PASSWORD", password)
                .start()) {
            assertThat(signOn(server, password)).isEqualTo(200);
            assertThat(server.log()).doesNotContain(WARNING, "$word");
        }
    }

    @Test
    void anInstallationFromWhenTwoDollarsBecameOneCanStillBeEntered() {
        ServerBuilder builder = installation("one_dollar", "data$base")
                .env("QUARKUS_DATASOURCE_PASSWORD", "data$$base")
                .env("LATCHKEY_ADMIN_PASSWORD", "admin$password");
        builder.start().kill();

        try (Server server =
                builder.env("LATCHKEY_ADMIN_PASSWORD", "admin$$password").start()) {
            assertThat(signOn(server, "admin$password")).isEqualTo(200);
            assertThat(server.log())
                    .contains("Write the real values", "differs from LATCHKEY_ADMIN_PASSWORD", "LATCHKEY_ADMIN_RESET")
                    .doesNotContain("$base", "$password");
        }
    }

    private static ServerBuilder installation(String user, String password) {
        Postgres postgres = Postgres.shared();
        postgres.execute("create user " + user + " password '" + password + "'");
        return Server.builder()
                .database(postgres.newDatabase("owner " + user).replaceFirst("\\?.*", ""))
                .env("QUARKUS_DATASOURCE_USERNAME", user)
                .env("LATCHKEY_DEMO", "false");
    }

    private static int signOn(Server server, String password) {
        return new Protocol(server, "/rest/abl/admin/v2")
                .signOn("admin", password)
                .statusCode();
    }
}
