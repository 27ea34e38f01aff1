package io.latchkey.admin;

import io.quarkus.vertx.http.HttpServer;
import jakarta.inject.Singleton;
import java.util.Set;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** The last lines of a start that has set the administrator's password: where to sign in, and with what. */
@Singleton
public class Welcome {
    private static final Set<String> EVERY_ADDRESS = Set.of("0.0.0.0", "::", "[::]");

    private final HttpServer server;
    private final String host;
    private volatile @Nullable String passwordPlace;

    Welcome(HttpServer server, @ConfigProperty(name = "quarkus.http.host") String host) {
        this.server = server;
        this.host = host;
    }

    /** The place is the name of a file or variable, never the password. */
    void passwordIsIn(String place) {
        passwordPlace = place;
    }

    /** Call it once the ports are open. */
    public void printIfDue() {
        if (passwordPlace != null) {
            System.out.printf("""
                    %nLatchkey is ready.
                      Console:   %s/console/
                      User:      admin
                      Password:  in %s
                    %n""", origin(), passwordPlace);
        }
    }

    private String origin() {
        String name = EVERY_ADDRESS.contains(host) ? "localhost" : host.matches("[^\\[]*:.*") ? "[" + host + "]" : host;
        return server.getSecurePort() > 0
                ? "https://" + name + ":" + server.getSecurePort()
                : "http://" + name + ":" + server.getPort();
    }
}
