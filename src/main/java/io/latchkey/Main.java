package io.latchkey;

import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.annotations.QuarkusMain;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** The command line. {@code --help} and {@code --version} are answered before any setting or database is touched. */
@QuarkusMain
public final class Main {
    private static final String HELP = """
            Usage: latchkey [OPTION]...
            Puts authentication tokens in front of an HTTP API. Runs until it is stopped.

              -h, --help       Print this text
              --version        Print the version
              --prepare        Shorten later starts; run it once after installing (bin/latchkey only)
              -Dname=value     Give a setting as a property
              -Xmx256m         Cap the heap. With "java -jar", -D and -X options go before -jar.

            Common settings, as environment variables:
              LATCHKEY_DATA_DIR            Where the embedded database is kept (./data)
              LATCHKEY_ADMIN_PASSWORD      The first password of the user admin (generated)
              LATCHKEY_DEMO                true adds a demo API (false)
              QUARKUS_HTTP_PORT            The port of the APIs and of the console, /console/ (8080)
              QUARKUS_MANAGEMENT_PORT      The port of health checks and metrics (9000)
              QUARKUS_DATASOURCE_JDBC_URL  A PostgreSQL to use in place of the embedded one

            docs/settings.md lists them all.
            """;
    private static final int BAD_USAGE = 2;

    Main() {}

    public static void main(String... arguments) {
        for (String argument : arguments) {
            if (argument.equals("--help") || argument.equals("-h")) {
                System.out.print(HELP);
                return;
            }
            if (argument.equals("--version")) {
                System.out.println("Latchkey " + version());
                return;
            }
            if (argument.startsWith("--")) {
                // What follows "=" may be a password.
                System.err.println("latchkey: unknown option " + argument.split("=", 2)[0] + ". Try --help.");
                System.exit(BAD_USAGE);
            }
        }
        // Quarkus's own check of URLs refuses the braces and bars that browsers send in a query and that a proxied API
        // may expect. Only a system property turns it off; UrlRules takes its place.
        System.setProperty("vertx.disableURIValidation", "true");
        Quarkus.run(Serving.class, arguments);
    }

    private static String version() {
        try (InputStream file = Objects.requireNonNull(Main.class.getResourceAsStream("/latchkey-version.txt"))) {
            return new String(file.readAllBytes(), StandardCharsets.UTF_8).strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
